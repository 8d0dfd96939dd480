"""How each course platform names its files and its gradebook's columns, and who sent a file."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any
from unicodedata import normalize


@dataclass(frozen=True)
class Platform:
    """After `name` come patterns and headings, in lower case, or "" where one does not apply."""

    name: str
    file: str  # the start of a file's or folder's name; its group `key` identifies the sender
    known_by: tuple[str, ...]  # headings that its gradebook always has
    key: str  # the column that holds the sender's key
    marks: str  # the heading of a column of marks, with groups for any `title` and `out_of`
    uploaded: str  # the other columns that go back: who it is, and what the importer requires
    out_of: str = ""  # the column that holds the maximum
    status: str = ""  # the column that tells of late work
    late: str = ""  # and what it then holds
    attempts: str = ""  # the column that counts them
    feedback: str = ""  # a page's name in the zip that the platform takes back


CANVAS = Platform(
    "Canvas",
    r"(?P<name>[^ ]*?)_(?P<late>LATE_|late_)?(?P<key>\d+)_(?:\d+_.*\.\w+|(?:text|link)\.html)$",
    known_by=("id", "section"),
    key="id",
    marks=r"(?P<title>.+) \(\d+\)",
    uploaded="student|(last|first)name|(sis user |sis login |integration )?id|root account|section",
    feedback="{prefix}",
)
MOODLE = Platform(
    "Moodle",
    r"(?P<name>.*?)_(?P<key>\d+)_assignsubmission_[a-z]+",
    known_by=("identifier", "grade", "last modified (grade)"),
    key="identifier",
    marks="grade",
    uploaded=r"identifier|full name|id number|email address|last modified \(grade\)",
    out_of="maximum grade",
    status="status",
    late=r"\blate\b|overdue",
    feedback="{prefix}_/{set}-feedback.html",
)
BLACKBOARD = Platform(
    "Blackboard",
    # The word before the time is "attempt", in the course's language.
    r"(?P<key>.+?_.+?)_[^\W\d_]+_(?P<time>\d{4}(?:-\d\d){5})(?=_|\.txt$)",
    known_by=("last name", "first name", "username"),
    key="username",
    marks=r"(?P<title>.+?) ?(?:\[total pts: (?:(?P<out_of>[\d., ]+)(?:score)?|[^]]*)\] ?)?\|\d+",
    uploaded="last name|first name|username|student id",
)
BRIGHTSPACE = Platform(
    "Brightspace",
    r"(?P<key>\d+)-\d+ - (?P<name>.+?) ?- (?P<time>\w+\.? \d+,? \d{4} \d{3,4}(?: [AP]M)?)",
    known_by=("end-of-line indicator",),
    key="",  # its files carry a number that its gradebook lacks
    marks=r"(?P<title>.+) points grade(?: <(?:numeric maxpoints:(?P<out_of>[\d.,]+))?.*>)?",
    uploaded="org ?defined ?id|username|end-of-line indicator",
)
GRADESCOPE = Platform(
    "Gradescope",
    r"submission_(?P<key>\d+)$",
    known_by=("email", "total score", "max points", "submission id"),
    key="submission id",
    marks="total score",
    uploaded="(first |last )?name|sid|email",
    out_of="max points",
    status="lateness (h:m:s)",
    late="[1-9]",
    attempts="submission count",
)
PLATFORMS = (MOODLE, BLACKBOARD, BRIGHTSPACE, GRADESCOPE, CANVAS)  # the loosest pattern is last
METADATA = "submission_metadata.yml"


@dataclass
class Sender:
    """Who the platform says handed a file in."""

    platform: Platform
    key: str
    prefix: str  # the platform's own part of the file's name
    name: str = ""
    ids: list[str] = field(default_factory=list)  # student IDs, user names and addresses
    several: bool = False  # whether `ids` may be of more than one student
    late: bool = False
    time: datetime | None = None
    address: str = ""  # on Gradescope, where each attempt has a new `key`

    @property
    def user(self) -> str:
        """The same in every download and for every attempt. Stored decisions depend on it."""
        return f"{self.platform.name}: {self.address or self.key}"


def find_senders(names: list[str], papers: dict[str, str]) -> tuple[dict[str, Sender], set[str]]:
    """The sender of each file, and the names of the files that are the platform's own.

    `papers` has the text of the files that might be such. A download comes from one platform,
    whose pattern must fit at least half of it: one student's choice of a name proves nothing.
    """
    found = [
        {name: sender for name in names if (sender := _sender(platform, name))}
        for platform in PLATFORMS
    ]
    senders = max(found, key=len)
    if not senders or 2 * len(senders) < len([n for n in names if not n.endswith(METADATA)]):
        return {}, set()
    platform = next(iter(senders.values())).platform
    keys, prefixes = {s.key for s in senders.values()}, {s.prefix for s in senders.values()}
    if platform is CANVAS and len(keys) == 1 and len(prefixes) > 2:
        return {}, set()  # a lecturer's own scheme, such as hw2_2027_12345_name.ipynb
    if platform is BRIGHTSPACE:
        return senders, {name for name in names - senders.keys() if name.endswith("index.html")}
    read = {BLACKBOARD: _read_receipts, GRADESCOPE: _read_metadata}
    return senders, read[platform](senders, names, papers) if platform in read else set()


def origin(platform: Platform | None, name: str) -> str:
    """What a file's name alone says of its sender. Failing that, the name itself."""
    sender = platform and _sender(platform, name)
    return sender.key if sender else normalize("NFC", name)


def _sender(platform: Platform, name: str) -> Sender | None:
    for part in name.split("/"):
        if match := re.match(platform.file, part):
            groups = match.groupdict()
            sender = Sender(platform, match["key"], match[0], groups.get("name", ""))
            sender.late = bool(groups.get("late"))
            time = re.sub(r" (?=\d{3} )", " 0", groups.get("time", ""))  # or 120 AM reads as 12:00
            for layout in ("%Y-%m-%d-%H-%M-%S", "%b %d, %Y %I%M %p"):
                with suppress(ValueError):
                    sender.time = datetime.strptime(time, layout)
            return sender
    return None


def _read_receipts(
    senders: dict[str, Sender], names: list[str], papers: dict[str, str]
) -> set[str]:
    """Blackboard joins title and user name with _, which either may hold. Receipts tell."""
    receipts = {s.prefix: name for name, s in senders.items() if name.endswith(f"{s.prefix}.txt")}
    for sender in senders.values():
        words = sender.key.split("_")
        sender.ids = ["_".join(words[i:]) for i in range(1, len(words))]
        line = papers.get(receipts.get(sender.prefix, ""), "").partition("\n")[0].strip()
        if (match := re.fullmatch(r".*?: *(.*) \((.+)\)", line)) and match[2] in sender.ids:
            sender.name, sender.ids = match[1], [match[2]]
        sender.several = len(sender.ids) > 1
        sender.key = sender.key if sender.several else sender.ids[0]
    files = Counter(sender.prefix for sender in senders.values())
    return {name for prefix, name in receipts.items() if files[prefix] > 1}  # else it is the work


def _read_metadata(
    senders: dict[str, Sender], names: list[str], papers: dict[str, str]
) -> set[str]:
    """Gradescope lists the senders in a file beside their folders."""
    import yaml

    own = {name for name in names if name.rpartition("/")[2] == METADATA and name not in senders}
    for paper in own:
        try:  # every value as text, or an ID such as 0123 would be read as an octal number
            records = yaml.load(papers.get(paper, ""), yaml.BaseLoader)
            for name, sender in senders.items():
                if sender.prefix in records:
                    senders[name] = _described(sender, records[sender.prefix])
        except (yaml.YAMLError, TypeError, KeyError, AttributeError, RecursionError):
            raise ValueError(f"{paper} is damaged. Export the submissions again.") from None
    return own


def _described(sender: Sender, record: dict[str, Any]) -> Sender:
    people = record[":submitters"]
    sender = replace(
        sender,
        name=", ".join(person.get(":name", "") for person in people),
        ids=[str(person.get(label, "")) for person in people for label in (":sid", ":email")],
        several=len(people) > 1,
        address=" ".join(sorted(str(p.get(":email") or p.get(":sid", "")) for p in people)).strip(),
    )
    with suppress(KeyError, ValueError):
        time = re.sub(r"(\.\d+)? ?(Z|[+-]\d\d:?\d\d)?$", r"\2", record[":created_at"], count=1)
        sender.time = local_time(time)
    return sender


def local_time(text: str) -> datetime:
    """An ISO date and time, on this computer's clock if it names another time zone."""
    time = datetime.fromisoformat(text)
    return time.astimezone().replace(tzinfo=None) if time.tzinfo else time

// The marking page's script. The page cannot write to the results folder, so each change is kept in
// the browser as a draft, and Save downloads the drafts for the command to enter (saves.py).
"use strict";

const folder = document.body.dataset.folder;
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const markBox = (form) => form.querySelector(".mark");
const commentBox = (form) => form.querySelector(".comment");

// What is stored ---------------------------------------------------------------------------------
// All file:// pages may share one storage, so every name starts with this results folder's own.

const prefix = `wlc-teach ${folder} `;
const unstored = new Map(); // what the browser has refused to keep

function recall(name) {
  if (unstored.has(name)) return unstored.get(name);
  try {
    return JSON.parse(localStorage.getItem(prefix + name));
  } catch {
    return null;
  }
}

function keep(name, value) {
  try {
    if (value === null) localStorage.removeItem(prefix + name);
    else localStorage.setItem(prefix + name, JSON.stringify(value));
    unstored.delete(name);
  } catch {
    unstored.set(name, value);
  }
}

function draftKeys() {
  const names = [...unstored.keys()];
  try {
    const ours = Object.keys(localStorage).filter((name) => name.startsWith(prefix));
    names.push(...ours.map((name) => name.slice(prefix.length)));
  } catch {
    // then all of them are among the unstored
  }
  return [...new Set(names)].filter((name) => !name.includes(" "));
}

// One student's part is a form, and its value is {mark, comment} ---------------------------------

const answers = all("form[data-key]");
const typed = (form) => ({ mark: markBox(form).value, comment: commentBox(form).value });
const NOTHING = { mark: "", comment: "" };
const asValue = ([mark, comment]) => ({ mark: String(mark ?? ""), comment });
const given = (form) => JSON.parse(form.dataset.given).map(asValue); // two or more are a dispute
const recorded = (form) => (given(form).length === 1 ? given(form)[0] : NOTHING);
const entered = (form) => JSON.parse(form.dataset.entered);

// null for no mark, and NaN for what is not one. "2,5" is two and a half.
function number(text) {
  const plain = text.trim().replace(",", ".");
  if (plain === "") return null;
  return /^(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : NaN;
}

const tidy = (value) => [number(value.mark), value.comment.trim().replace(/\s+/g, " ")];
const same = (a, b) => tidy(a).every((item, i) => Object.is(item, tidy(b)[i]));

const isEmpty = (form) => same(typed(form), NOTHING);

// A draft lapses once the command has had it.
function liveDraft(form) {
  const draft = recall(form.dataset.key);
  return draft && !entered(form).includes(draft.time) ? draft : null;
}

// Unsaved drafts on work that is not on this page. The command finds their place, or says so.
function strayKeys() {
  const shown = new Set(answers.map((form) => form.dataset.key));
  return draftKeys().filter((key) => !shown.has(key) && recall(key)?.saved === false);
}

// A comment on an autograded part needs no mark: the test's then stands.
function asRow(form) {
  const { mark, comment } = typed(form);
  return { mark: mark.trim() || (comment.trim() ? form.dataset.automatic : ""), comment };
}

// A draft says what its marker had seen on beginning it, or on `choosing` between two marks.
function change(form, choosing = false) {
  const value = asRow(form);
  const old = liveDraft(form);
  const replaces = old ? old.replaces : [];
  const after = old ? old.after : [];
  if (!old || choosing) {
    replaces.push(recorded(form), ...given(form));
    after.push(...entered(form));
  }
  if (old?.saved) {
    replaces.push({ mark: old.mark, comment: old.comment });
    after.push(old.time);
  }
  const time = Math.max(Date.now(), ...[...entered(form), old?.time ?? 0].map((last) => last + 1));
  const wasSaved = Boolean(old?.saved || old?.wasSaved);
  const draft = { ...value, title: form.dataset.title, replaces, after, time, wasSaved, saved: false };
  keep(form.dataset.key, !wasSaved && same(value, recorded(form)) ? null : draft);
}

function setValue(form, value, choosing = false) {
  // One sender's two files with the same answer have one row.
  for (const twin of all(`form[data-key=${form.dataset.key}]`)) fill(twin, value);
  change(form, choosing);
}

function problem(form) {
  const [mark, comment] = tidy(typed(form));
  const { points, automatic, override } = form.dataset;
  if (mark !== null && !(mark <= Number(points))) {
    return { box: markBox(form), text: `Give a mark from 0 to ${points}.` };
  }
  if (override === undefined) return null;
  if (mark !== null && mark !== number(automatic) && !comment) {
    return { box: commentBox(form), text: "Give a reason. The student will see it." };
  }
  if (mark === null && automatic === "" && comment) {
    return { box: markBox(form), text: "Give a mark too." };
  }
  return null;
}

// A group's form has no value of its own: it types for those who agree or have none ---------------

const groups = all("form.group");
const members = (group) => all("form[data-key]", group.closest("section"));
const isOwn = (form) => recall(`${form.dataset.key} own`);
let followers = []; // fixed as a group's box gains the focus, lest typing sweep up an exception

function groupValue(group) {
  const values = members(group).filter((form) => !isOwn(form)).map(typed);
  const isMost = (value) => 2 * values.filter((other) => same(value, other)).length > values.length;
  return values.find(isMost) ?? NOTHING;
}

function following(group) {
  const value = groupValue(group);
  return members(group).filter((form) => !isOwn(form) && (isEmpty(form) || same(typed(form), value)));
}

// Whether a group's box is empty only because too few of its members have the same mark.
function isDivided(group) {
  const isRaised = (form) => !isOwn(form) && number(typed(form).mark) > 0;
  return isEmpty(group) && members(group).some(isRaised);
}

// Showing ----------------------------------------------------------------------------------------

const stops = all("form.stop"); // one for each decision: a group, or an answer that is in none
const covered = (stop) => (stop.matches(".group") ? members(stop) : [stop]);
const undone = () => stops.filter((stop) => !stop.matches(".done"));

function isDone(form) {
  return !problem(form) && number(asRow(form).mark) !== null && !overtaking(form).length;
}

// What the sheet has gained since a draft was begun. Saved as it is, the two would be a dispute.
function overtaking(form) {
  const draft = liveDraft(form);
  if (!draft) return [];
  return given(form).filter((value) => ![draft, ...draft.replaces].some((seen) => same(seen, value)));
}

function fill(form, value) {
  if (markBox(form).value !== value.mark) markBox(form).value = value.mark;
  if (commentBox(form).value !== value.comment) commentBox(form).value = value.comment;
}

// Each offer is a sentence, with an action for each button's label.
function showOffers(form, offers) {
  const place = form.querySelector(".offers");
  const text = JSON.stringify(offers.map(([sentence]) => sentence));
  if (place.shown === text) return; // or a button would be replaced as it is being pressed
  place.shown = text;
  place.replaceChildren();
  for (const [sentence, actions] of offers) {
    const note = place.appendChild(document.createElement("p"));
    note.append(sentence);
    for (const [textContent, onclick] of Object.entries(actions)) {
      const button = document.createElement("button");
      note.append(" ", Object.assign(button, { type: "button", textContent, onclick }));
    }
  }
}

function showAnswer(form) {
  const group = form.closest("section").querySelector("form.group");
  const words = (value) => [value.mark || "no mark", value.comment].filter(Boolean).join(", ");
  const use = (value, own = true) => () => {
    keep(`${form.dataset.key} own`, (own && Boolean(group)) || null);
    setValue(form, value(), true);
    show();
    markBox(form).focus();
  };
  const offers = overtaking(form).map((value) => [
    `Since you typed this, the sheet has got: ${words(value)}`,
    { "Use that": use(() => value), "Keep mine": use(() => typed(form)) },
  ]);
  for (const [why, row] of liveDraft(form) ? [] : JSON.parse(form.dataset.offers)) {
    offers.push([`${why}: ${words(asValue(row))}`, { "Use that": use(() => asValue(row)) }]);
  }
  if (group && !isOwn(form) && isEmpty(form) && (isDivided(group) || !isEmpty(group))) {
    offers.push(["Not marked yet. A mark in the group's box, and Enter, covers this student.", {}]);
  } else if (group && !group.following.includes(form)) {
    offers.push(["An exception to the group.", { Rejoin: use(() => typed(group), false) }]);
  }
  showOffers(form, offers);
}

function show(within = document) {
  for (const group of all("form.group", within)) {
    const isTyping = group.contains(document.activeElement);
    if (!isTyping) fill(group, groupValue(group));
    group.following = isTyping ? followers : following(group);
    group.querySelector(".count").textContent = group.following.length;
  }
  all("form[data-key]", within).forEach(showAnswer);
  for (const form of all("form", within)) {
    form.querySelector(".problem").textContent = problem(form)?.text ?? "";
    form.classList.toggle("done", covered(form).every(isDone));
  }
  for (const link of all("nav a")) {
    const left = all("form.stop:not(.done)", document.getElementById(link.hash.slice(1))).length;
    link.querySelector("small").textContent = left || "✓";
    link.classList.toggle("done", !left);
  }
  const drafts = answers.map(liveDraft).filter(Boolean);
  const unsaved = drafts.filter((draft) => !draft.saved).length;
  let status = `${undone().length} left. `;
  if (unsaved) status += `${unsaved} not saved.`;
  else if (drafts.length) status += "Saved. Run the command again, then reload.";
  if (strayKeys().length) status += ` Save ${strayKeys().length} typed on an earlier page.`;
  if (unstored.size) status += " This browser keeps nothing: save before you leave.";
  document.getElementById("status").textContent = status;
}

function load() {
  for (const form of answers) fill(form, liveDraft(form) ?? recorded(form));
  show();
}

// Saving -----------------------------------------------------------------------------------------

function save() {
  const changed = answers.filter(liveDraft);
  const faulty = changed.find(problem);
  const status = document.getElementById("status");
  if (faulty) {
    const group = groups.find((one) => one.following.includes(faulty));
    const form = group && problem(group) ? group : faulty;
    goTo(form, problem(form).box);
    status.textContent = `NOT saved. ${problem(form).text}`;
    return;
  }
  const keys = new Set([...changed.map((form) => form.dataset.key), ...strayKeys()]);
  if (!keys.size) {
    status.textContent = "Nothing to save.";
    return;
  }
  const changes = [...keys].map((key) => {
    const draft = recall(key);
    const { title = "an answer", time, after } = draft;
    keep(key, { ...draft, saved: true });
    return { key, title, time, value: tidy(draft), replaces: draft.replaces.map(tidy), after };
  });
  const link = document.createElement("a");
  const file = new Blob([JSON.stringify({ folder, changes }, null, 1)], { type: "application/json" });
  link.href = URL.createObjectURL(file);
  link.download = `wlc-marks-${folder}-${Date.now()}.json`;
  link.click();
  show();
}

// The keyboard -----------------------------------------------------------------------------------

const rubric = (form) => form.closest(".part").querySelector("aside");

function goTo(form, box = markBox(form)) {
  box.focus({ preventScroll: true });
  box.select();
  reveal(form);
}

// The rubric sticks to the top, until the end of its part pushes it out. Then stop short of that.
function reveal(form) {
  (form.matches(".stop") ? form.closest("section") : form).scrollIntoView();
  const style = getComputedStyle(rubric(form));
  const hidden = parseFloat(style.top) - rubric(form).getBoundingClientRect().top;
  if (style.position === "sticky" && hidden > 0) scrollBy(0, -hidden);
}

function isInView(element) {
  const { left, top, width, height } = element.getBoundingClientRect();
  return document.elementFromPoint(left + width / 2, top + Math.min(height / 2, 12)) === element;
}

function scrollRubric(form, direction) {
  const { scrollHeight, clientHeight } = rubric(form);
  if (rubric(form).getBoundingClientRect().bottom > innerHeight) reveal(form);
  else if (scrollHeight > clientHeight) rubric(form).scrollBy(0, 0.8 * direction * clientHeight);
}

function step(from, forms, backwards) {
  const side = backwards ? Node.DOCUMENT_POSITION_PRECEDING : Node.DOCUMENT_POSITION_FOLLOWING;
  const next = forms.filter((form) => from.compareDocumentPosition(form) & side).at(backwards ? -1 : 0);
  if (next) goTo(next);
  else if (!backwards) document.getElementById("save").focus();
}

function accept(form) {
  if (problem(form)) return problem(form).box.focus();
  const isGroup = form.matches(".group");
  const value = isEmpty(form) ? { mark: markBox(form).placeholder, comment: "" } : typed(form);
  if (value.mark + value.comment && !(isGroup && isDivided(form))) {
    (isGroup ? followers : [form]).filter(isEmpty).forEach((answer) => setValue(answer, value));
  }
  step(form, stops, false);
  show();
}

// As at a shell's prompt, the up arrow brings back the comments given on this part.
function reuseComment(form) {
  const box = commentBox(form);
  const others = all("form", form.closest(".part")).filter((other) => !covered(form).includes(other));
  const comments = others.filter((other) => other !== form).map((other) => typed(other).comment);
  const choices = ["", ...new Set(comments.reverse().filter(Boolean))];
  if (!choices.includes(box.value)) return false;
  box.value = choices[(choices.indexOf(box.value) + 1) % choices.length];
  box.dispatchEvent(new Event("input", { bubbles: true }));
  return true;
}

// Returns whether the key was one of ours.
function press(event) {
  const { key, target } = event;
  const form = target.matches(".mark, .comment") && target.form;
  const inMark = target.matches(".mark");
  const status = document.getElementById("status");
  const withControl = event.ctrlKey || event.metaKey;
  if (withControl && key.toLowerCase() === "s") save();
  else if (withControl && key === "Enter") step(document.head, undone(), false);
  else if (["Shift", "Control", "Alt", "Meta"].includes(key)) return false;
  else if (target.form && !isInView(target)) {
    status.textContent = "That box is out of view. Click one, or press Enter.";
    status.focus();
  } else if (key === "Enter" && [status, document.body].includes(target)) {
    const inView = stops.filter((stop) => isInView(markBox(stop)));
    step(document.head, inView.length ? inView : undone(), false);
  } else if (!form || withControl || event.isComposing) return false;
  else if (key === "PageDown" || key === "PageUp") scrollRubric(form, key === "PageUp" ? -1 : 1);
  else if (key === "Enter" && event.shiftKey) step(form, stops, true);
  else if (key === "Enter") accept(form);
  else if (key === "ArrowUp" && !inMark) return reuseComment(form);
  else if (!inMark) return false;
  else if (key === "ArrowUp" || key === "ArrowDown") step(form, all("form"), key === "ArrowUp");
  else return false;
  return true;
}

document.addEventListener("keydown", (event) => press(event) && event.preventDefault());
document.addEventListener("submit", (event) => event.preventDefault());
document.addEventListener("focusin", ({ target, relatedTarget }) => {
  if (!target.form?.matches(".group") || target.form === relatedTarget?.form) return;
  fill(target.form, groupValue(target.form));
  followers = following(target.form);
});
document.addEventListener("input", ({ target: { form } }) => {
  if (!form.matches(".stop")) keep(`${form.dataset.key} own`, true);
  const { mark, comment } = typed(form);
  if (comment === form.dataset.blank && number(mark) > 0) commentBox(form).value = "";
  for (const answer of form.matches(".group") ? followers : [form]) setValue(answer, typed(form));
  show(form.closest(".part"));
});
for (const link of all("nav a")) {
  link.addEventListener("click", (event) => {
    event.preventDefault(); // a #part in the address would pull the view away after a reload
    const own = all("form.stop", document.getElementById(link.hash.slice(1)));
    goTo(own.find((stop) => !stop.matches(".done")) ?? own[0]);
  });
}
document.getElementById("save").addEventListener("click", save);
addEventListener("storage", load); // another tab has typed
addEventListener("beforeunload", (event) => {
  if ([...unstored.values()].some((draft) => draft?.saved === false)) event.preventDefault();
});

// A name links to the whole notebook, which a colleague who was sent only this page does not have.
const home = decodeURIComponent(location.pathname.split("/").at(-2)).normalize();
if (home !== document.getElementById("home").value.normalize()) {
  for (const link of all("form h3 a")) link.replaceWith(...link.childNodes);
}

load();
// Begin at the top, where the notes are, or else go on where the marking stopped.
history.scrollRestoration = "manual";
if (stops[0]?.matches(":not(.done)") && isInView(markBox(stops[0]))) markBox(stops[0]).focus();
else step(document.head, undone(), false);

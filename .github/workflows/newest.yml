name: Newest dependencies

# An early warning: the same checks, with every pin removed. On the newest Python, .ci/run leaves
# out the tests on old packages. In a public repository, GitHub stops the schedule after 60 days
# with no activity: enable the workflow again in the Actions tab.
on:
  schedule:
    - cron: "17 4 1 * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  newest:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.x"
      - run: sed -i 's/==.*//' binder/requirements.txt constraints.txt
      - run: bash .ci/run

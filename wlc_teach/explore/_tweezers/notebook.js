// The tweezers as an anywidget. Python hears only of recorded points, and says which it has.

export default () => {
  let log;
  return {
    // This runs even if the cell is never scrolled to, so held points need not wait for that.
    initialize({ model }) {
      const { record } = model.get("options");
      if (!record) return;
      log = new NotebookLog(record, (question) => model.send(question), model.get("log"));
      model.on("change:log", () => log.hear(model.get("log")));
    },
    render({ model, el }) {
      const panel = new Panel(el, model.get("options"), log ?? {});
      const wake = () => panel.wake();
      log?.watchers.add(wake);
      // The file may have been edited, renamed or uploaded while the reader was elsewhere.
      for (const kind of ["pointerenter", "focusin"]) {
        panel.root.addEventListener(kind, () => log?.ask());
      }
      return () => {
        log?.watchers.delete(wake);
        panel.close();
      };
    },
  };
};

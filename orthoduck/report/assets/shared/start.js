// Runs a page's own script, and then shows the view that the address asks for.

async function startPage(fill) {
  const fitTables = () => document.querySelectorAll(".wide > table").forEach(fitTable);
  try {
    await fill();
    fitTables();
    onNewWidth(fitTables);
    await address.start();
    document.body.dataset.ready = Math.round(performance.now());
  } catch (error) {
    document.getElementById("failure").hidden = false;
    document.body.dataset.ready = "failed";
    throw error;
  }
}

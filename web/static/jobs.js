// Moves a job's progress bar. Without scripts, the page reloads itself instead.

async function followJob(bar) {
  for (let wait = 500; ; wait = Math.min(wait * 1.2, 5000)) {
    await new Promise((resume) => setTimeout(resume, wait));
    try {
      const response = await fetch(bar.dataset.source, { redirect: "manual" });
      if (response.status >= 500) continue;
      const job = response.ok ? await response.json() : {};
      if (job.state !== bar.dataset.state) return location.reload();
      bar.value = job.progress;
    } catch {
      // The server is out of reach for a moment: ask again.
    }
  }
}
followJob(document.getElementById("progress"));

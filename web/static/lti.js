// The pages of a launch from an LMS. Each also works by its button, though not from inside a frame.

const opening = document.getElementById("own-window");
if (opening && window === top) location.replace(opening.href);

// The LMS takes the picked assignments only from its own frame, so the window in which they were picked hands them back.
const back = document.getElementById("to-the-lms");
if (opening) {
  addEventListener("message", (event) => {
    if (event.origin !== location.origin || !event.data?.message) return;
    event.source.postMessage("taken", location.origin);
    back.action = event.data.address;
    back.elements.JWT.value = event.data.message;
    back.submit();
  });
} else if (back) {
  const alone = setTimeout(() => back.submit(), opener ? 3000 : 0);
  addEventListener("message", (event) => {
    if (event.origin !== location.origin || event.data !== "taken") return;
    clearTimeout(alone);
    close();
  });
  opener?.postMessage({ address: back.action, message: back.elements.JWT.value }, location.origin);
}

const again = document.querySelector("form[data-again]");
if (again) setTimeout(() => again.submit(), 3000);

if (document.querySelector("[data-reload]")) setTimeout(() => location.reload(), 1500);

const done = document.getElementById("registered");
done?.addEventListener("click", () => (opener ?? parent).postMessage({ subject: "org.imsglobal.lti.close" }, "*"));

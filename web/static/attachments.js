// Sends a file as soon as it is chosen, and first shrinks a large photo so that a slow connection can send it.
// The page stays as it is meanwhile: the student can type, and submit.

const input = document.getElementById("attached-file");
const LONGEST_SIDE = 2000, SMALL_ENOUGH = 5e5, FIRST_RETRY = 3000, LONGEST_RETRY = 30000, LONGEST_SILENCE = 45000;

async function shrunk(file) {
  if (file.size <= SMALL_ENOUGH && !/hei[cf]/.test(file.type)) return file;
  try {
    const picture = await createImageBitmap(file, { imageOrientation: "from-image" });
    const scale = Math.min(1, LONGEST_SIDE / Math.max(picture.width, picture.height));
    const canvas = Object.assign(document.createElement("canvas"), { width: picture.width * scale, height: picture.height * scale });
    const context = Object.assign(canvas.getContext("2d"), { fillStyle: "#fff", imageSmoothingQuality: "high" });
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.drawImage(picture, 0, 0, canvas.width, canvas.height);
    const jpeg = await new Promise((done) => canvas.toBlob(done, "image/jpeg", 0.8));
    const isBetter = jpeg && (jpeg.size < file.size || /hei[cf]/.test(file.type));
    return isBetter ? new File([jpeg], file.name.replace(/(\.\w+)?$/, ".jpg"), { type: jpeg.type }) : file;
  } catch {
    return file; // A PDF, or a picture that this browser cannot read: the server decides.
  }
}

function manageFiles() {
  const [box, status, fault, attach] = ["upload", "upload-status", "attached-file-fault", "attach"].map((id) => document.getElementById(id));
  const form = input.form, list = document.querySelector(".files"), progress = box.querySelector("progress");
  const waiting = [];
  let stopping, isSubmitting = false, nextPage = null;

  const notice = (text) => Object.assign(document.createElement("p"), { className: "notice fault", textContent: text });
  const tell = (text, file) => (status.textContent = text.replace("{name}", () => file.name));

  // Not fetch, which cannot tell how much has gone. The status is 0 if no reply came.
  function post(url, file) {
    const request = Object.assign(new XMLHttpRequest(), { responseType: "json" }), body = new FormData();
    body.set("csrf_token", form.elements.csrf_token.value);
    request.open("POST", url);
    request.setRequestHeader("Accept", "application/json");
    let silence;
    if (file) {
      body.set(input.name, file);
      const isAlive = () => {
        clearTimeout(silence);
        silence = setTimeout(() => request.abort(), LONGEST_SILENCE);
      };
      isAlive();
      request.upload.addEventListener("progress", ({ loaded, total }) => {
        progress.value = loaded / total;
        isAlive();
      });
      stopping.signal.addEventListener("abort", () => request.abort());
    }
    request.send(body);
    return new Promise((done) => request.addEventListener("loadend", () => {
      clearTimeout(silence);
      done(request);
    }));
  }

  async function change(url, file) {
    let request = await post(url, file);
    if (request.status === 400) {
      // Signed in again since this page was loaded.
      const fresh = await fetch(box.dataset.tokenUrl).then((reply) => reply.json()).catch(() => null);
      for (const field of fresh ? document.querySelectorAll("[name=csrf_token]") : []) field.value = fresh.csrf_token;
      request = await post(url, file);
    }
    if (request.response) list.innerHTML = request.response.list;
    if (request.response?.fault) fault.append(notice(request.response.fault));
    return request;
  }

  function pause(wait) {
    return new Promise((resume) => {
      setTimeout(resume, wait);
      addEventListener("online", resume, { once: true });
      stopping.signal.addEventListener("abort", resume);
    });
  }

  async function send(chosen) {
    stopping = new AbortController();
    progress.removeAttribute("value");
    tell(box.dataset.sending, chosen);
    const file = await shrunk(chosen);
    if (file.size > input.dataset.limit * 1e6) return fault.append(notice(`${chosen.name}: ${input.dataset.tooLarge}`));
    for (let wait = FIRST_RETRY; !stopping.signal.aborted; wait = Math.min(2 * wait, LONGEST_RETRY)) {
      tell(box.dataset.sending, chosen);
      const request = await change(attach.formAction, file);
      if (request.response || stopping.signal.aborted) return;
      if (request.status === 404) return fault.append(notice(box.dataset.gone));
      if (request.status === 413) return fault.append(notice(`${chosen.name}: ${input.dataset.tooLarge}`));
      progress.removeAttribute("value");
      tell(request.status === 403 ? box.dataset.signedOut : box.dataset.retrying, chosen);
      await pause(wait);
    }
  }

  async function take() {
    const isIdle = !waiting.length;
    waiting.push(...input.files);
    input.value = "";
    if (!isIdle || !waiting.length) return;
    fault.replaceChildren();
    box.hidden = false;
    for (; waiting.length; waiting.shift()) await send(waiting[0]);
    box.hidden = true;
    goOn();
  }

  // A file that was refused must not pass unnoticed on the way to the receipt.
  function goOn() {
    if (!nextPage || waiting.length) return;
    if (!fault.textContent) return location.assign(nextPage);
    fault.append(Object.assign(document.createElement("a"), { className: "button", href: nextPage, textContent: box.dataset.goOn }));
    fault.scrollIntoView({ block: "center" });
  }

  // Leaving the page would end the upload, so the answers go ahead without that.
  async function submitHere() {
    const reply = document.getElementById("submit-reply");
    isSubmitting = true;
    try {
      const response = await fetch(form.getAttribute("action"), { method: "POST", body: new URLSearchParams(new FormData(form)) });
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      const told = page.querySelectorAll("[data-reply], main > .notice.fault, .fault-links");
      reply.replaceChildren(...(told.length ? told : [notice(box.dataset.unreachable)]));
      if (response.redirected) {
        nextPage = response.url;
        for (const control of form.querySelectorAll("fieldset, button")) control.disabled = true;
        document.getElementById("draft").hidden = true;
      } else {
        // Refused answers are kept as the draft, which this page has therefore seen.
        form.elements["draft-seen"].value += ` ${page.querySelector("#answers [name=draft-seen]")?.value ?? ""}`;
        const token = page.querySelector("#answers [name=csrf_token]")?.value;
        for (const field of token ? document.querySelectorAll("[name=csrf_token]") : []) field.value = token;
      }
    } catch {
      reply.replaceChildren(notice(box.dataset.unreachable));
    }
    isSubmitting = false;
    form.dispatchEvent(new CustomEvent(nextPage ? "sent" : "stayed"));
    reply.scrollIntoView({ block: "center" });
    goOn();
  }

  attach.hidden = true;
  input.addEventListener("change", take);
  box.querySelector("button").addEventListener("click", () => stopping.abort());
  list.addEventListener("click", async (event) => {
    const button = event.target.closest("[data-confirm]");
    if (!button) return;
    event.preventDefault();
    if (!confirm(button.dataset.confirm)) return;
    fault.replaceChildren();
    const { response, status } = await change(button.formAction);
    if (!response) fault.append(notice({ 403: box.dataset.signedOut, 404: box.dataset.gone }[status] ?? box.dataset.unreachable));
  });
  form.addEventListener("submit", (event) => {
    if (event.defaultPrevented || !(waiting.length || isSubmitting)) return;
    event.preventDefault();
    if (!isSubmitting) submitHere();
  });
  form.addEventListener("input", () => document.getElementById("submit-reply")?.replaceChildren());
  addEventListener("beforeunload", (event) => waiting.length && event.preventDefault());
  take(); // one may have been chosen before this script came
}

if (input) manageFiles();

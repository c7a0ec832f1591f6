// Attaches a file as soon as it is chosen, and first shrinks a large photo so that a slow connection can send it.

const input = document.getElementById("attached-file");
const LONGEST_SIDE = 2000, SMALL_ENOUGH = 5e5;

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

input?.addEventListener("change", async () => {
  if (!input.files.length) return;
  const fault = document.getElementById("attached-file-fault");
  const chosen = new DataTransfer(), file = await shrunk(input.files[0]);
  const isTooLarge = file.size > input.dataset.limit * 1e6;
  if (!isTooLarge) chosen.items.add(file);
  input.files = chosen.files;
  fault.textContent = isTooLarge ? input.dataset.tooLarge : navigator.onLine ? "" : input.dataset.offline;
  if (!fault.textContent) document.getElementById("attach").click();
});

for (const button of document.querySelectorAll("#attachments button[data-confirm]")) {
  button.addEventListener("click", (event) => {
    if (!confirm(button.dataset.confirm)) event.preventDefault();
  });
}

// @ts-check
// Starts the viewer, or says on the page why it could not be loaded.

try {
    const viewer = await import("./viewer.js");
    await viewer.default();
} catch (error) {
    const message = document.getElementById("message");
    message?.replaceChildren(`The viewer did not load.\n\n${error}`);
}
export {};

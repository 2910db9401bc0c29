// Making the elements of a page.

function add(parent, tag, properties = {}) {
  const element = Object.assign(document.createElement(tag), properties);
  return parent.appendChild(element);
}

// Writes only what differs, since a screen reader or an observer takes every write for news.
function change(element, properties) {
  for (const [name, value] of Object.entries(properties)) {
    if (element[name] !== value) element[name] = value;
  }
}

function addButton(parent, text, onclick, { className = "", hint = "" } = {}) {
  const words = { textContent: text, title: hint, ariaLabel: hint || null };
  return add(parent, "button", { type: "button", onclick, className, ...words });
}

// A promise of an image that is ready to show. A data URL is quicker than a Blob, whose bytes
// travel to another process of the browser and back.
function decoded(base64, format) {
  const image = new Image();
  image.src = `data:image/${format};base64,${base64}`;
  return new Promise((resolve) => {
    image.onload = () => resolve(image);
    image.onerror = () => resolve(image);
  });
}

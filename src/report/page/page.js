// Search and filters. The page is whole without them.
"use strict";

const controls = document.getElementById("controls");
const search = document.getElementById("search");
const groupButton = document.getElementById("group");
const shown = document.getElementById("shown");

/** A printf conversion in a message. */
const CONVERSION = /%[-+#.\d]*[a-z]/;
/** A message with less fixed text than this would fit almost any pasted line. */
const MIN_FIXED_LENGTH = 8;

const items = Array.from(document.querySelectorAll(".item"), (element) => {
  const textOf = (selector) =>
    Array.from(element.querySelectorAll(selector), (part) => part.textContent).join("\n").toLowerCase();
  const groups = element.dataset.groups.split("\n");
  const groupNames = groups.map((group) => group.slice(group.indexOf(" "))).join("").toLowerCase();
  return {
    element,
    groups,
    text: `${textOf(".message, .caption code")}\n${groupNames}`,
    fixedParts: textOf(".message").split(CONVERSION),
  };
});

/** The file, severity or category that the list is narrowed to, if any. */
let group = "";

/**
 * Whether a line, as a program printed it, could be this message.
 * @param {string} line
 * @param {string[]} fixedParts
 */
function isInstance(line, fixedParts) {
  let from = 0;
  return fixedParts.join("").length >= MIN_FIXED_LENGTH && fixedParts.every((part) => {
    const at = line.indexOf(part, from);
    from = at + part.length;
    return at >= 0;
  });
}

function filter() {
  const query = search.value.toLowerCase();
  const words = query.split(/\s+/);
  const kind = controls.elements.kind.value;
  let count = 0;
  for (const item of items) {
    const isShown =
      (kind === "all" || item.element.classList.contains(kind)) &&
      (!group || item.groups.includes(group)) &&
      (words.every((word) => item.text.includes(word)) || isInstance(query, item.fixedParts));
    item.element.hidden = !isShown;
    count += isShown;
  }
  shown.textContent = count === items.length ? "" : `${count} of ${items.length}`;
  document.getElementById("nothing").hidden = count > 0;
  groupButton.hidden = !group;
  groupButton.textContent = `${group} ×`;
}

/**
 * Clears the search, and shows one kind of item in one group.
 * @param {string} kind
 * @param {string} newGroup
 */
function showOnly(kind, newGroup) {
  controls.reset();
  controls.elements.kind.value = kind;
  group = newGroup;
  filter();
}

/** @param {string} hash The `#id` of an item to open, whatever the filters say. */
function reveal(hash) {
  const item = document.getElementById(hash.slice(1));
  if (!item?.matches(".item")) return;
  if (item.hidden) showOnly("all", "");
  item.open = true;
  item.scrollIntoView();
  item.querySelector("summary").focus({ preventScroll: true });
}

controls.addEventListener("input", () => {
  filter();
  // The controls stick to the top, so the first match may be far above them.
  const section = document.getElementById("messages");
  if (section.getBoundingClientRect().top < 0) section.scrollIntoView();
});
controls.addEventListener("submit", (event) => event.preventDefault());
groupButton.addEventListener("click", () => {
  group = "";
  filter();
  search.focus();
});
document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (link?.dataset.kind || link?.dataset.group) {
    showOnly(link.dataset.kind ?? "all", link.dataset.group ?? "");
  } else if (link?.getAttribute("href") === location.hash) {
    reveal(location.hash);
  }
});
document.addEventListener("keydown", (event) => {
  if (event.key === "/" && event.target !== search && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    search.focus();
    search.select();
  }
});
window.addEventListener("hashchange", () => reveal(location.hash));

controls.hidden = items.length === 0;
reveal(location.hash);

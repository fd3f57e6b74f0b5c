// Makes an element's contents match some HTML while keeping the nodes that stay, so that focus, scroll
// positions and half-typed text outlive an update.
function morph(element, html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  morphChildren(element, template.content);
}

function morphChildren(from, to) {
  const wanted = [...to.childNodes];
  wanted.forEach((node, i) => {
    const old = from.childNodes[i];
    if (!old) from.append(node);
    else if (!alike(old, node)) old.replaceWith(node);
    else if (node.nodeType !== Node.ELEMENT_NODE) old.nodeValue = node.nodeValue;
    else if (!old.isEqualNode(node) || holdsControl(node)) morphElement(old, node);
  });
  while (from.childNodes.length > wanted.length) from.lastChild.remove();
}

// What the user did to one of these is not in its HTML.
const holdsControl = (element) => element.matches("input, select") || element.querySelector("input, select");

function alike(old, node) {
  const same = (name) => old.getAttribute?.(name) === node.getAttribute?.(name);
  return old.nodeName === node.nodeName && same("data-tab") && same("name") && same("type");
}

function morphElement(old, node) {
  const retyped = node.nodeName === "TEXTAREA" && old.defaultValue !== node.defaultValue;
  const revalued = node.nodeName === "INPUT" && old.defaultValue !== node.defaultValue;
  const { value, checked } = node;
  for (const { name } of [...old.attributes]) {
    if (!node.hasAttribute(name) && name !== "open") old.removeAttribute(name);
  }
  for (const { name, value } of node.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  morphChildren(old, node);
  // A control that acts at once shows the kernel's state; a form's field keeps what the user put there.
  if (node.type === "checkbox") old.checked = checked;
  else if (retyped || revalued || (node.nodeName === "SELECT" && node.dataset.act)) old.value = value;
}

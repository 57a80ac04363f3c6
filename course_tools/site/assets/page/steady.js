// A second tap must land on the same button as the first, or on none.

// The button keeps its room while it is not on offer, so its neighbours do not move.
export function offer(button, isOnOffer) {
  button.style.visibility = isOnOffer ? "" : "hidden";
}

// The cells above grow and shrink, and not every browser holds the page still by itself.
export function keepingInPlace(node, action) {
  const { top } = node.getBoundingClientRect();
  action();
  if (node.offsetParent) scrollBy(0, node.getBoundingClientRect().top - top);
}

// Makes an element with these properties, as the parent's last child.
export const element = (parent, tag, properties = {}) => parent.appendChild(Object.assign(document.createElement(tag), properties));

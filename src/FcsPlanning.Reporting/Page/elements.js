"use strict";

// What the other scripts share. Users' text is only ever set as text, never as markup.

function html(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function svg(tag, attributes = {}, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    made.setAttribute(name, value);
  }
  made.append(...children);
  return made;
}

function whole(number) {
  return Math.round(number).toLocaleString("en-US");
}

// The largest of 1, 2 and 5 times a power of ten that is not above a number.
function roundBelow(number) {
  const power = 10 ** Math.floor(Math.log10(number));
  return [5, 2, 1].map((digit) => digit * power).find((round) => round <= number) ?? power;
}

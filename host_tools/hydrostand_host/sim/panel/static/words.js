// The page's language.

let texts = {};

export const language = () => document.documentElement.lang;

export async function speak(code) {
  texts = await (await fetch(`/static/texts/${code}.json`)).json();
  document.documentElement.lang = code;
}

export function translatePage() {
  for (const element of document.querySelectorAll("[data-text]")) element.textContent = say(element.dataset.text);
  for (const element of document.querySelectorAll("[data-label]")) element.ariaLabel = say(element.dataset.label);
}

export const say = (key, ...details) => texts[key].replaceAll("%s", () => details.shift());

/** What a stand or an element is called. */
export const called = ({ name, name_ru }) => (language() === "ru" && name_ru) || name;

export const sayAll = (key) => texts[key];

/** With no `places`, as many as it needs. */
export function number(value, places) {
  const rounded = Number(value.toFixed(places ?? 6)) + 0; // which also drops the sign of a zero
  const digits = places === undefined ? String(rounded) : rounded.toFixed(places);
  return digits.replace(".", texts.point).replace("-", "−");
}

export const quantity = (value, places, unit) => `${number(value, places)} ${say(`unit_${unit}`)}`;

// What would break a program written against `old`, in `now`. The shapes are those of scripts/release/shapes.js.

const isObject = (shape) => typeof shape === 'object';

/** A shape as the list of what it may be: words such as `null` and `'asc'`, and objects. */
function choicesOf(shape, schemas) {
  if (Array.isArray(shape)) return shape.flatMap((part) => choicesOf(part, schemas));
  if (isObject(shape)) return [shape];
  return shape.split(' | ').flatMap((word) => (word in schemas ? choicesOf(schemas[word], schemas) : [word]));
}

const fieldsOf = (object) =>
  new Map(
    Object.entries(object).map(([key, shape]) => [
      key.replace(/\?$/, ''),
      { shape, required: !key.endsWith('?') },
    ]),
  );

function typeOf(choice) {
  if (isObject(choice)) return '[]' in choice ? 'array' : 'object';
  if (choice.startsWith("'")) return 'string';
  if (/^-?\d+$/.test(choice)) return 'integer';
  return ['true', 'false'].includes(choice) ? 'boolean' : choice;
}

export function routeBreaks(old, now) {
  /** `sent` is true for what a program sends, and false for what it reads. */
  function shapeBreaks(path, oldShape, newShape, sent) {
    const [before, after] = [choicesOf(oldShape, old.schemas), choicesOf(newShape, now.schemas)];
    const lost = before.flatMap((choice) => {
      if (!isObject(choice))
        return after.includes(choice) || after.includes(typeOf(choice)) ? [] : [`${path} lost ${choice}`];
      const attempts = after.filter(isObject).map((other) => fieldBreaks(path, choice, other, sent));
      return attempts.sort((a, b) => a.length - b.length)[0] ?? [`${path} is no ${typeOf(choice)} any more`];
    });
    const known = before.map(typeOf);
    const unexpected = sent ? [] : after.map(typeOf).filter((type) => !known.includes(type));
    return [...lost, ...unexpected.map((type) => `${path} may now be ${type}`)];
  }

  function fieldBreaks(path, oldObject, newObject, sent) {
    const [before, after] = [fieldsOf(oldObject), fieldsOf(newObject)];
    const changed = [...before].flatMap(([name, { shape, required }]) => {
      const field = after.get(name);
      if (!field) return [`${path} > ${name} is gone`];
      if (!sent && required && !field.required) return [`${path} > ${name} may now be absent`];
      return shapeBreaks(`${path} > ${name}`, shape, field.shape, sent);
    });
    const demanded = [...after].filter(
      ([name, { required }]) => sent && required && !before.get(name)?.required,
    );
    return [...changed, ...demanded.map(([name]) => `${path} > ${name} is now required`)];
  }

  return Object.entries(old.routes).flatMap(([route, { takes, answers }]) => {
    const current = now.routes[route];
    if (!current) return [`${route} is gone`];
    return [
      ...fieldBreaks(`${route} takes`, takes, current.takes, true),
      ...fieldBreaks(`${route} answers`, answers, current.answers, false),
    ];
  });
}

/** Each key and list item of `old` that `now` lacks, and each value that differs. */
export function losses(old, now, path = '') {
  if (now === undefined) return [`${path} is gone`];
  if (Array.isArray(old))
    return old.filter((item) => !now.includes(item)).map((item) => `${path} > ${item} is gone`);
  if (!isObject(old)) return old === now ? [] : [`${path} has changed`];
  return Object.entries(old).flatMap(([key, value]) =>
    losses(value, now[key], path ? `${path} > ${key}` : key),
  );
}

/** Each value of `old` that is another in `now`. An object may gain keys, but a list may gain no item. */
export function changes(old, now, path) {
  const nested = [old, now].every((value) => isObject(value) && value !== null);
  if (nested && (!Array.isArray(old) || old.length === now.length))
    return Object.entries(old).flatMap(([key, value]) => changes(value, now[key], `${path} > ${key}`));
  return old === now ? [] : [`${path} was ${JSON.stringify(old)}, and is ${JSON.stringify(now) ?? 'gone'}`];
}

/** Arguments count by their place. Their names are free to change, but not their choices. */
function argumentHolds(before, after) {
  if (before === undefined) return after.startsWith('[');
  if (after === undefined || (before.startsWith('[') && after.startsWith('<'))) return false;
  if (before.includes('...') && !after.includes('...')) return false;
  const words = (argument) => argument.match(/[\w-]+/g);
  return !after.includes('|') || words(before).every((word) => words(after).includes(word));
}

export function commandBreaks(old, now) {
  return Object.entries(old).flatMap(([name, { arguments: before = [], requiredFlags = [], ...names }]) => {
    if (!now[name]) return [`${name} is gone`];
    const { arguments: after = [], requiredFlags: demanded = [] } = now[name];
    const places = [...Array(Math.max(before.length, after.length)).keys()];
    return [
      ...losses(names, now[name], name),
      ...places
        .filter((place) => !argumentHolds(before[place], after[place]))
        .map((place) => `${name} > argument ${place + 1} has changed`),
      ...demanded
        .filter((flag) => !requiredFlags.includes(flag))
        .map((flag) => `${name} > ${flag} is now required`),
    ];
  });
}

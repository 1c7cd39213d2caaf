// Finds which files of a crate each of its files refers to, through any re-exports.

/**
 * @typedef {object} Module
 * @property {string} file
 * @property {string[]} path From the crate's root.
 * @property {Map<string, string[][]>} bindings The paths that each `use` name stands for; `cfg` may
 *   give it several. Globs are under `*`.
 * @property {string[][]} references The paths that its code names. A re-export is none.
 */

const COMMENTS_AND_STRINGS = /\/\/.*|r#"[^]*?"#|b?'(?:\\.|[^\\'])'|"(?:\\[^]|[^"\\])*"/g;
const INLINE_MODULE = /^(?:pub\S* )?mod (\w+) \{\n([^]*?)^\}/gm;
const USE = /(pub\S* )?\buse ([^;]+);/g;
const PATH = /(?<![\w:])\w+(?:::\w+)+/g;

/**
 * @param {string} tree What follows `use`.
 * @returns {{ name: string, path: string[] }[]}
 */
function leavesOf(tree) {
  const leaves = [];
  /** @type {string[][]} */
  const prefixes = [[]];
  for (const [, text, end] of `${tree},`.matchAll(/([^{},]*)([{},])/g)) {
    const [written, alias] = text.trim().split(' as ');
    const segments = written.split('::').filter(Boolean);
    const path = [...prefixes[prefixes.length - 1], ...segments];
    if (path.length > 1 && path.at(-1) === 'self') path.pop();
    if (end === '{') prefixes.push(path);
    else if (segments.length > 0) leaves.push({ name: alias ?? path[path.length - 1], path });
    if (end === '}') prefixes.pop();
  }
  return leaves;
}

/**
 * @param {string} file
 * @param {string[]} path
 * @param {string} code
 * @returns {Module}
 */
function parseModule(file, path, code) {
  /** @type {Module} */
  const module = { file, path, bindings: new Map(), references: [] };
  for (const [, isReexport, tree] of code.matchAll(USE)) {
    for (const leaf of leavesOf(tree)) {
      const target = leaf.name === '*' ? leaf.path.slice(0, -1) : leaf.path;
      module.bindings.set(leaf.name, [...(module.bindings.get(leaf.name) ?? []), target]);
      if (!isReexport) module.references.push(target);
    }
  }
  for (const [named] of code.replace(USE, '').matchAll(PATH)) {
    module.references.push(named.split('::'));
  }
  return module;
}

/** @param {Map<string, string>} sources */
function parseCrate(sources) {
  const modules = [...sources].flatMap(([file, source]) => {
    const path = file
      .replace(/(^lib|\/mod)?\.rs$/, '')
      .split('/')
      .filter(Boolean);
    const code = source.replace(COMMENTS_AND_STRINGS, '');
    const inline = [...code.matchAll(INLINE_MODULE)].filter(([, name]) => name !== 'tests');
    return [
      parseModule(file, path, code.replace(INLINE_MODULE, '')),
      ...inline.map(([, name, body]) => parseModule(file, [...path, name], body)),
    ];
  });
  return new Map(modules.map((module) => [module.path.join('::'), module]));
}

/**
 * @param {Map<string, string>} sources By their paths from the crate's `src/`.
 * @returns {Map<string, Set<string>>} For each file, the others that it refers to.
 */
export function importsOf(sources) {
  const modules = parseCrate(sources);

  /**
   * The files that define what `path` names within `module`.
   * @param {Module} module
   * @param {string[]} path
   * @param {Set<string[]>} followed The bindings on the way here, as in `use log::log`.
   * @returns {string[]}
   */
  function resolve(module, [first, ...rest], followed = new Set()) {
    if (first === undefined) return [module.file];
    const relative = { crate: [], self: module.path, super: module.path.slice(0, -1) }[first];
    const inner = modules.get((relative ?? [...module.path, first]).join('::'));
    if (inner) return resolve(inner, rest, followed);
    const named = module.bindings.get(first)?.map((target) => ({ target, rest }));
    const globs = module.bindings.get('*')?.map((target) => ({ target, rest: [first, ...rest] }));
    const found = (named ?? globs ?? [])
      .filter(({ target }) => !followed.has(target))
      .flatMap((way) =>
        resolve(module, [...way.target, ...way.rest], new Set([...followed, way.target])),
      );
    return found.length > 0 ? found : [module.file];
  }

  const imports = new Map([...sources.keys()].map((file) => [file, new Set()]));
  for (const module of modules.values()) {
    for (const file of module.references.flatMap((path) => resolve(module, path))) {
      if (file !== module.file) imports.get(module.file)?.add(file);
    }
  }
  return imports;
}

export function isPython(path: string): boolean {
  return /\.py$/i.test(path);
}

export function isDataPath(path: string): boolean {
  return /\.(ya?ml|json)$/i.test(path);
}

/** A module, a program, or a scenario that names one. No built-in learner has a dot or a slash in its name. */
export function isLearnerFile(text: string): boolean {
  return isModulePath(text) || /^[^(]*[./\\]/.test(text);
}

export function isModulePath(path: string): boolean {
  return /\.[cm]?[jt]s$/i.test(path);
}

/** Whether a file belongs to an installed package, and not to the author. */
export function isInPackage(path: string): boolean {
  return /[/\\]node_modules[/\\]/.test(path);
}

/** Whether the file that a name leads to is run afresh with the author's, and not once by Node as a package's. */
export function isOwn(path: string, specifier: string, entry: string): boolean {
  if (path.endsWith('.node')) return false;
  // An author's own files may lie in a package too, as the bundled scenarios do once installed.
  const isBesideEntry = isInPackage(entry) && specifier.startsWith('.');
  return !isInPackage(path) || isBesideEntry || /\.([cm]?ts|json)$/.test(path);
}

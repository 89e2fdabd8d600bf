export function isModulePath(path: string): boolean {
  return /\.[cm]?[jt]s$/i.test(path);
}

/** Whether a file belongs to an installed package, and not to the author. */
export function isInPackage(path: string): boolean {
  return /[/\\]node_modules[/\\]/.test(path);
}

type Setting = Readonly<Record<string, unknown>>;

const isLearnerKey = (path: string) => path === 'learner' || path.startsWith('learner.');

/** What a setting says of all but the learner. Variants that agree on it are peers. */
export function withoutLearner(setting: Setting): Setting {
  return Object.fromEntries(Object.entries(setting).filter(([path]) => !isLearnerKey(path)));
}

/** What a setting gives the learner, by the names that a label has for it. */
export function learnerParams(setting: Setting): Setting {
  const pairs = Object.entries(setting).flatMap(([path, value]) => {
    if (path === 'learner') return typeof value === 'object' ? Object.entries(value ?? {}) : [];
    return isLearnerKey(path) ? [[path.replace(/^learner\.(params\.)?/, ''), value] as const] : [];
  });
  return Object.fromEntries(pairs.filter(([name]) => name !== 'kind'));
}

/** Whether these settings make more than one learner out of each that is named. */
export function haveVariants(settings: readonly Setting[]): boolean {
  const learnerPart = (setting: Setting) => Object.entries(setting).filter(([path]) => isLearnerKey(path));
  return new Set(settings.map((setting) => JSON.stringify(learnerPart(setting)))).size > 1;
}

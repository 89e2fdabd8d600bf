export const ENGINES = ['auto', 'xstate', 'table', 'direct'] as const;

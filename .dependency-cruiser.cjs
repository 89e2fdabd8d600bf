// Imports point one way. Each layer lists all that it may import, beside itself and src/support.
const base = ['src/process', 'src/market', 'src/inference', 'src/planning', 'src/protocol'];
const playing = [...base, 'agents', 'src/simulation', 'src/log', 'src/scenario'];
const running = [...playing, 'src/curves', 'src/sales', 'src/games', 'src/lifecycle', 'src/commands'];
const layers = {
  'src/support': [],
  'src/process': [],
  'src/market': [],
  'src/tables': ['src/market'],
  'src/curves': ['src/process', 'src/market', 'src/tables'],
  'src/inference': ['src/market'],
  'src/planning': ['src/market'],
  'src/protocol': ['src/process', 'src/market'],
  agents: ['src/market', 'src/tables', 'src/inference', 'src/protocol'],
  'src/log': ['src/process', 'src/market', 'src/protocol'],
  'src/sales': ['src/market', 'src/tables', 'src/inference', 'src/protocol', 'src/log'],
  'src/simulation': base,
  'src/scenario': [
    'src/process',
    'src/market',
    'src/protocol',
    'src/tables',
    'src/curves',
    'src/log',
    'agents',
  ],
  'src/games': playing,
  'src/lifecycle': [...playing, 'src/games'],
  'src/commands': running,
  'src/stress': running,
  'src/sweep': running,
  'src/report': [...running, 'src/sweep'],
};

module.exports = {
  forbidden: [
    ...Object.entries(layers).map(([layer, allowed]) => ({
      name: `${layer.replace('src/', '')}-layer`,
      severity: 'error',
      from: { path: `^${layer}/` },
      to: { path: '^(agents|src)/', pathNot: `^(${[layer, 'src/support', ...allowed].join('|')})/` },
    })),
    {
      name: 'market-is-pure',
      severity: 'error',
      from: { path: '^src/market/' },
      to: { pathNot: '^src/' },
    },
    // Dynamic imports and imports of types count too.
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};

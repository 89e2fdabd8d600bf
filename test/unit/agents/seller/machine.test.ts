import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { and, assign, log, raise, setup } from 'xstate';
import { actorRunner } from '../../../../agents/seller/actor.js';
import { sellerMachine } from '../../../../agents/seller/machine.js';
import { tableRunner } from '../../../../agents/seller/table.js';

describe.each([
  ['the actor', actorRunner()],
  ['the table', tableRunner],
])('%s', (_, runMachine) => {
  test.each([
    [{ type: 'update' }, '"update" out of order'],
    [{ type: 'post', round: 2 }, '"post" out of order'],
    [{ type: 'observe', feedback: { kind: 'no-sale', round: 2 } }, '"observe" out of order'],
  ])('refuses %j after the curve of round 1', (event, message) => {
    const learn = vi.fn();
    const machine = runMachine(sellerMachine.provide({ actions: { learn } }));
    machine.send({ type: 'post', round: 1 });
    expect(() => machine.send(event)).toThrow(message);
    expect(learn).not.toHaveBeenCalled();
  });
});

test('on random machines the table does what the actor does', () => {
  const STATES = ['a', 'b', 'c'];
  const ACTIONS = ['note', 'count', 'whole', 'byKey', 'widen', 'nothing'];
  const transition = (prefix) =>
    fc.record(
      {
        target: fc.constantFrom(...STATES.map((state) => prefix + state)),
        guard: fc.constantFrom('isEven', 'isLarge'),
        actions: fc.array(fc.constantFrom(...ACTIONS), { maxLength: 4 }),
      },
      { requiredKeys: ['actions'] },
    );
  const on = (prefix) =>
    fc.dictionary(fc.constantFrom('x', 'y', '*'), fc.array(transition(prefix), { maxLength: 2 }));
  const state = fc.record({ on: on('') });
  const config = fc.record({ on: on('.'), states: fc.record({ a: state, b: state, c: state }) });
  const events = fc.array(fc.record({ type: fc.constantFrom('x', 'y', 'z'), size: fc.nat(9) }), {
    minLength: 10,
  });

  function traceOf(runMachine, given, sent) {
    const trace = [];
    const machine = setup({
      guards: { isEven: ({ context }) => context.count % 2 === 0, isLarge: ({ event }) => event.size > 4 },
      actions: {
        note: ({ context, event }) => trace.push([context, event]),
        count: assign(({ context }) => ({ count: context.count + 1 })),
        whole: assign(({ context, event }) => ({ count: context.last, last: event.size })),
        byKey: assign({ count: 3, last: ({ context }) => context.count }),
        widen: assign(({ event }) => ({ extra: event.type })),
        nothing: assign(() => undefined),
      },
    }).createMachine({ ...given, initial: 'a', context: { count: 0, last: 0 } });
    const running = runMachine(machine);
    for (const event of sent) {
      running.send(event);
      const { value, context } = running.snapshot();
      trace.push([value, context]);
    }
    return trace;
  }

  fc.assert(
    fc.property(config, events, (given, sent) => {
      expect(traceOf(tableRunner, given, sent)).toEqual(traceOf(actorRunner(), given, sent));
    }),
  );
});

const machineWith = (state, root = {}) =>
  setup({ actions: { again: raise({ type: 'x' }) } }).createMachine({
    initial: 'a',
    states: { a: state },
    ...root,
  });
const onX = (transition) => ({ on: { x: transition } });

test.each([
  [{ entry: () => {} }, '"entry"'],
  [{ exit: () => {} }, '"exit"'],
  [{ after: { 5: 'a' } }, '"after"'],
  [{ always: { guard: () => false } }, '"always"'],
  [{ type: 'final' }, '"type"'],
  [{ initial: 'b', states: { b: {} } }, '"initial"'],
  [{ on: { 'x.*': {} } }, 'the wildcard'],
  [onX({ reenter: true }), '"reenter"'],
  [onX({ actions: 'again' }), 'xstate.raise'],
  [onX({ actions: log('x') }), 'xstate.log'],
  [onX({ actions: 'absent' }), 'the action "absent"'],
  [onX({ actions: { type: 'again', params: 1 } }), 'the action {'],
  [onX({ guard: and([]) }), 'a built-in guard'],
  [{}, '"entry" in the machine', { entry: () => {} }],
  [{}, 'a context', { context: () => ({}) }],
])('the table refuses what it cannot do: %#', (state, message, root) =>
  expect(() => tableRunner(machineWith(state, root))).toThrow(message),
);

test('the table refuses an action that wants the actor, or sends an event', () => {
  const sendX = (action) => {
    const running = tableRunner(machineWith(onX({ actions: (args) => action(args, running) })));
    return () => running.send({ type: 'x' });
  };
  expect(sendX(({ self }) => self)).toThrow('no actor');
  expect(sendX((_, running) => running.send({ type: 'y' }))).toThrow('before it finished');
});

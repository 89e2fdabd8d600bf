import { expect, test } from 'vitest';
import { timeLeft } from '../../../src/support/text.js';

test('the time left is shown only once there is a pace, and counts from where this command began', () => {
  const first = { done: 80, time: 0 };
  expect(timeLeft(first, { done: 80, time: 5000 }, 100)).toBe('');
  expect(timeLeft(first, { done: 85, time: 5000 }, 100)).toBe(', 15 s left');
});

import { pill } from './parts.js';

/** Every ending but a recovery needs saying, since the readings may still be off. */
const pills = {
  accepted: ['warn', 'Still off'],
  answered: ['plain', 'Closed by a person'],
  retired: ['plain', 'No longer watched'],
};

export const outcomePill = (outcome) => outcome in pills && pill(...pills[outcome]);

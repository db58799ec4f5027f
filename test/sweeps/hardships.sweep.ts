import { describe } from 'vitest';
import { itEndures } from '../support/hardships.js';

describe('the tracker', () => itEndures([1, 2, 3, 4, 5, 6, 7, 8]));

import { itRecovers } from '../support/recovery.js';

itRecovers('1-16');

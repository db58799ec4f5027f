// A config file that a club saves applies the club's corrections with it.
export { correctSample } from '../model/corrections.js';

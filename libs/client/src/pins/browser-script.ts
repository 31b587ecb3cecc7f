// The entry of /static/js/biompin-sdk.js: these exports are `window.BiomPinSDK`.
import { buildCalculatorUrl, buildUrl, decodeFromLocation, encode, fromResponse, merge } from './context.js';
import { create } from './history.js';

export const history = { create };
export const context = { encode, decodeFromLocation, fromResponse, buildUrl, buildCalculatorUrl, merge };

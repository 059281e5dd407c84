export { type ConfigName, capture, eachConfig, type TestConfig } from "./testing/capture.js";
export { type FakeClock, fakeClock } from "./testing/clock.js";
export { type FakeTerminal, fakeTerminal, type TerminalSize } from "./testing/terminal.js";

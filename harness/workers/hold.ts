export { keepAllocated as hold } from "./keep-allocated.js";

export { dot } from "../problem/vectors.js";

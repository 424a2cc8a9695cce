// Shared contexts
// Predict: Which of the two objects can the second context see? What happens to its binding when the first context
// deletes the buffer?

import { createContext } from 'glassbox-gl';

const [buffer] = gl.createBuffers(1);
gl.namedBufferData(buffer, 256, null, gl.STATIC_DRAW);
const [array] = gl.createVertexArrays(1);

const other = createContext({ share: gl });
console.log('sees the buffer:', other.isBuffer(buffer));
console.log('sees the array:', other.isVertexArray(array));
other.bindBuffer(gl.ARRAY_BUFFER, buffer);

gl.deleteBuffers(1, [buffer]);
const [size] = other.getBufferParameteriv(gl.ARRAY_BUFFER, gl.BUFFER_SIZE);
console.log('still bound, with bytes:', size);

other.bindBuffer(gl.ARRAY_BUFFER, 0);

// Answer: It sees only the buffer: containers such as vertex arrays are never shared. Deleting unbinds in the deleting
// context alone, so the second context keeps the buffer as an orphan until it binds something else.

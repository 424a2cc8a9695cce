// Debug output and labels
// Predict: Does the callback hear of the mistake before or after the line that follows it? How does it name the buffer?

gl.enable(gl.DEBUG_OUTPUT_SYNCHRONOUS);
gl.debugMessageCallback((source, type, id, severity, length, text) => {
  if (type === gl.DEBUG_TYPE_ERROR) console.log('callback:', text);
}, null);

const [buffer] = gl.createBuffers(1);
gl.objectLabel(gl.BUFFER, buffer, -1, 'terrain');
gl.namedBufferStorage(buffer, 16, null, 0);

gl.namedBufferSubData(buffer, 0, 4, new Uint8Array(4));
console.log('the next line');
console.log('getError says only', gl.getError());

// Answer: Before: with synchronous output the callback runs inside the failing call, so a breakpoint in it shows the
// caller. The message names the buffer by its label, "terrain", where getError gives only a number.

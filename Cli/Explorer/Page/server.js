/**
 * @param {string} question
 * @param {URLSearchParams} query
 * @returns {Promise<Response>}
 */
async function get(question, query) {
  const response = await fetch(`/api/${question}?${query}`).catch(() => {
    throw new Error("The explorer has stopped. Start it again with vbn view, on the same --port.");
  });
  if (!response.ok) {
    throw new Error((await response.json()).error);
  }

  return response;
}

/**
 * @template Answer
 * @param {string} question
 * @param {URLSearchParams} query
 * @returns {Promise<Answer>}
 */
export async function ask(question, query = new URLSearchParams()) {
  return (await get(question, query)).json();
}

/**
 * @param {Frame} frame
 * @param {URLSearchParams} query That of the frame.
 * @returns {Promise<Pixels | null>}
 */
export async function pixelsOf(frame, query) {
  if (frame.image === null) {
    return null;
  }

  const bytes = await (await get("pixels", query)).arrayBuffer();
  const { width, height, isFloat } = frame.image;
  return { width, height, values: isFloat ? new Float32Array(bytes) : new Uint16Array(bytes) };
}

// Cytoscape keeps a bitmap of each edge, and one of the whole graph. A tap can outdate most of them,
// so they pay only where there is too much to draw afresh while panning.
const MOST_DRAWN_AFRESH = 500; // nodes and edges

function drawEdgesAfresh(renderer) {
  const drawFromBitmaps = renderer.drawLayeredElements.bind(renderer);
  renderer.drawLayeredElements = (context, elements, ...view) => {
    if (elements.length > MOST_DRAWN_AFRESH) return drawFromBitmaps(context, elements, ...view);
    for (const element of elements) {
      if (element.isEdge()) renderer.drawElement(context, element);
      else renderer.drawCachedElement(context, element, ...view);
    }
  };
}

// Cytoscape would wait for the next frame, and only then begin. Begun now, the picture is often ready for it.
function drawNow(renderer) {
  if (!renderer.requestedFrame) return;
  renderer.flushRenderedStyleQueue();
  renderer.render(renderer.renderOptions);
  renderer.requestedFrame = false;
}

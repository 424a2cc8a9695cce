import Graph from 'graphology';
import Sigma from 'sigma';

export default async function network(container) {
  const graph = new Graph();
  for (let node = 0; node < 24; node++) {
    const [radius, angle] = [Math.sqrt(node + 1), node * 2.4];
    const color = ['#e0603a', '#4aa0e0', '#7ac060'][node % 3];
    graph.addNode(node, {
      x: radius * Math.cos(angle),
      y: radius * Math.sin(angle),
      size: 0.3 + (node % 4) / 12,
      color,
      label: `Node ${node}`,
    });
    if (node > 0) graph.addEdge(node, node >> 1, { size: 0.08, color: '#888' });
  }
  new Sigma(graph, container);
  await new Promise(requestAnimationFrame);
}

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { isPlaced, type ClubAnchor } from '../../format/club.js';
import { drawCourt, grown, svgPath, svgViewBox } from '../../format/court-drawing.js';
import { clamp, roundTo } from '../../model/units.js';
import type { Anchor, CourtName, Point } from '../../model/setup.js';

interface PlanProps {
  readonly court: CourtName | undefined;
  readonly anchors: readonly ClubAnchor[];
  /** Without it, the anchors cannot be moved. */
  readonly onMove?: (id: string, place: Point) => void;
}

/** Metres that an arrow key moves an anchor, and ten times that with Shift. */
const STEP = 0.1;

const ARROWS = new Map([
  ['ArrowLeft', { x: -1, y: 0 }],
  ['ArrowRight', { x: 1, y: 0 }],
  ['ArrowUp', { x: 0, y: 1 }],
  ['ArrowDown', { x: 0, y: -1 }],
]);

/** The hall from above. An anchor is moved by dragging it, or with the arrow keys. */
export function Plan({ court, anchors, onMove }: PlanProps): VNode {
  const [dragged, setDragged] = useState<Pick<Anchor, 'id' | 'x' | 'y'>>();
  const drawing = drawCourt({ court, anchors: anchors.filter(isPlaced) });
  const unit = Math.max(drawing.view.maxX - drawing.view.minX, drawing.view.maxY - drawing.view.minY) / 100;
  const view = grown(drawing.view, { x: 4 * unit, y: 4 * unit });

  const { minX, minY, maxX, maxY } = drawing.area;
  // An anchor without a place waits in the middle, hollow.
  const shown = (anchor: ClubAnchor, i: number): Anchor => {
    const x = (minX + maxX) / 2 + 9 * unit * (i - (anchors.length - 1) / 2);
    return isPlaced(anchor) ? anchor : { ...anchor, x: roundTo(x, 1), y: roundTo((minY + maxY) / 2, 1) };
  };

  function drag(id: string, element: SVGGElement, { clientX, clientY, pointerId }: PointerEvent): void {
    if (!element.hasPointerCapture(pointerId)) return;
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(
      element.ownerSVGElement?.getScreenCTM()?.inverse(),
    );
    setDragged({
      id,
      x: roundTo(clamp(x, view.minX, view.maxX), 1),
      y: roundTo(clamp(-y, view.minY, view.maxY), 1),
    });
  }

  function drop(): void {
    if (dragged) onMove?.(dragged.id, { x: dragged.x, y: dragged.y });
    setDragged(undefined);
  }

  function nudge({ id, x, y }: Anchor, event: KeyboardEvent): void {
    const [arrow, step] = [ARROWS.get(event.key), event.shiftKey ? 10 * STEP : STEP];
    if (!arrow) return;
    event.preventDefault();
    onMove?.(id, { x: roundTo(x + step * arrow.x, 3), y: roundTo(y + step * arrow.y, 3) });
  }

  return (
    <svg class="plan" viewBox={svgViewBox(view)} role="group" aria-label="Plan of the hall">
      <path class="surface" d={svgPath(drawing.lines.slice(0, 1))} />
      <path class="lines" d={svgPath(drawing.lines)} />
      <g class="axes" transform={`scale(${unit})`} aria-hidden="true">
        <path d="M0-9V0H9M-1-7.5L0-9L1-7.5M7.5-1L9 0L7.5 1" />
        <text x="9" y="3.5">
          x
        </text>
        <text x="-2.2" y="-7.5">
          y
        </text>
      </g>
      {anchors.map((given, i) => {
        const anchor = shown(given, i);
        const { id, x, y } = dragged?.id === anchor.id ? dragged : anchor;
        return (
          <g
            key={id}
            class={`anchor ${onMove ? 'movable' : ''} ${isPlaced(given) ? '' : 'unplaced'}`}
            transform={`translate(${x} ${-y}) scale(${unit})`}
            role={onMove ? 'button' : 'img'}
            tabindex={onMove ? 0 : undefined}
            aria-label={isPlaced(given) ? `Anchor ${id} at ${x}, ${y}` : `Anchor ${id}, not placed`}
            onPointerDown={(event) => onMove && event.currentTarget.setPointerCapture(event.pointerId)}
            onPointerMove={(event) => drag(id, event.currentTarget, event)}
            onLostPointerCapture={drop}
            onKeyDown={(event) => nudge(anchor, event)}
          >
            <circle r="4" />
            <path d="M0-1.8l1.8 1.8l-1.8 1.8l-1.8-1.8z" />
            <text y="-3">{dragged?.id === id ? `${x}, ${y}` : id}</text>
          </g>
        );
      })}
    </svg>
  );
}

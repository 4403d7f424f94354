import type { VNode } from 'preact';
import type { Headcount } from '../../ledger/reports/figures.js';
import { usePage } from '../frame/context.js';

const [TOP, BASE] = [22, 170];
const MONTH = new Intl.DateTimeFormat('en-GB', { month: 'short', timeZone: 'UTC' });
const COMPACT = new Intl.NumberFormat('en', { notation: 'compact' });

/** Bars from zero, each with its number. The last is today. */
export function HeadcountChart({ points }: { points: Headcount[] }): VNode {
  const { t } = usePage();
  const most = Math.max(1, ...points.map(({ count }) => count));
  const slot = 100 / points.length;
  const words = points.map(({ day, count }) => `${t.shortDay(day)}: ${count}`).join('; ');
  return (
    <svg width="100%" height={BASE + 22} role="img" aria-label={`Members over time. ${words}`}>
      {points.map(({ day, count }, index) => {
        const height = ((BASE - TOP) * count) / most;
        const isNow = index === points.length - 1;
        const [middle, look] = [
          `${(index + 0.5) * slot}%`,
          index % 2 ? 'wide-only' : isNow ? 'strong' : undefined,
        ];
        return (
          <>
            <rect
              class={isNow ? 'bar now' : 'bar'}
              x={`${(index + 0.16) * slot}%`}
              width={`${slot * 0.68}%`}
              y={BASE - height}
              height={height}
              rx="2"
            />
            <text class={look} x={middle} y={BASE - height - 6} text-anchor="middle">
              {count < 10_000 ? count : COMPACT.format(count)}
            </text>
            <text class={look} x={middle} y={BASE + 17} text-anchor="middle">
              {isNow ? 'Now' : MONTH.format(new Date(day))}
            </text>
          </>
        );
      })}
      <line x1="0" x2="100%" y1={BASE} y2={BASE} />
    </svg>
  );
}

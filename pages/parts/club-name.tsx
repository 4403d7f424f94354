import type { VNode } from 'preact';
import { lookOf } from '../../domain/config/look.js';
import { usePage } from '../frame/context.js';

export function ClubName(): VNode {
  const { name, logo } = lookOf(usePage().config.organisation, '');
  return (
    <span class="club-name">
      {logo && <img src={logo} alt="" />}
      {name}
    </span>
  );
}

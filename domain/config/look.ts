// A club's colour and logo. The colour is darkened until white text on it, and it on white, can be read.
import type { Organisation } from './config.js';

export const USUAL_COLOUR = '#1d5c63';
export const LOGO_PATH = '/assets/logo';

type Rgb = number[];

/** With white, as WCAG reckons it. */
export function contrastOf(colour: string): number {
  const [red = 0, green = 0, blue = 0] = rgbOf(colour).map((part) =>
    part <= 10 ? part / 255 / 12.92 : ((part / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 1.05 / (0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05);
}

export function shadesOf(colour = USUAL_COLOUR): Record<'brand' | 'dark' | 'pale', string> {
  // More than the 4.5 that white needs, since it also stands on the pale shade.
  const brand = darkened(colour, 5.8);
  return {
    brand,
    dark: darkened(brand, 11),
    pale: hexOf(rgbOf(brand).map((part) => 255 - (255 - part) * 0.1)),
  };
}

/** What letters and papers show of the club. `logo` is an address. */
export function lookOf(
  { name, colour, logo }: Organisation,
  publicUrl: string,
): { name: string; colour: string; logo: string | null } {
  return {
    name,
    colour: shadesOf(colour).brand,
    logo: logo ? `${publicUrl}${LOGO_PATH}/${logo}` : null,
  };
}

function darkened(colour: string, contrast: number): string {
  let shade = colour;
  for (let share = 0.98; contrastOf(shade) < contrast; share -= 0.02)
    shade = hexOf(rgbOf(colour).map((part) => part * share));
  return shade;
}

function rgbOf(colour: string): Rgb {
  return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
}

function hexOf(rgb: Rgb): string {
  return `#${rgb.map((part) => Math.round(part).toString(16).padStart(2, '0')).join('')}`;
}

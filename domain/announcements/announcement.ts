export const ANNOUNCEMENT_STATES = ['scheduled', 'sending', 'sent', 'cancelled'] as const;
export type AnnouncementState = (typeof ANNOUNCEMENT_STATES)[number];

/** All that an announcement's workflow knows of it. */
export interface AnnouncementProgress {
  state: AnnouncementState;
  recipients: number;
  sent: number;
  /** What it waits for, if it cannot go on at once. */
  next: { at: string; label: string } | null;
}

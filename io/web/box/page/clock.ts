const format = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium' });

/** Such as `14:03:27`, in the panel's own time zone. */
export function clockTime(wallMs: number): string {
  return format.format(wallMs);
}

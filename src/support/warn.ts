/** Tells of a likely mistake that must not stop a released program. Without `onNote`, Node prints it. */
export function warn(message: string, onNote: unknown): void {
  if (typeof onNote === 'function') (onNote as (note: string) => void)(message);
  else process.emitWarning(message, 'DatamarketWarning');
}

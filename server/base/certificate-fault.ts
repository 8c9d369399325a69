/** Whether Node refused a server's TLS certificate: unknown, expired, or for another name. */
export function isCertificateFault({ code = "" }: NodeJS.ErrnoException): boolean {
  return /CERT|UNABLE_TO_VERIFY/.test(code);
}

/** The text of a file for a host, and what the user should know about it. */
export interface HostFile {
  text: string;
  warnings: string[];
}

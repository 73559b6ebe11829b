import { listOf } from '../../manifest/plural';
import { MANIFEST_FILE } from '../../manifest/types';

export const messages = {
  firstDeploy: (folder: string) =>
    `There is no ${MANIFEST_FILE} in "${folder}", which the option previous names, so this is a first deploy.`,
  previousIsFile: (folder: string) =>
    `The option previous names "${folder}", which is a file. Name the output folder now deployed.`,
  previousUnreadable: (folder: string, cause: string) =>
    `The option previous names "${folder}", whose files cannot be kept. ${cause}\n` +
    `Restore ${MANIFEST_FILE} there from the deployed site. Or delete it to start afresh: tabs that are open then lose their files.`,
  damaged: (names: string[]) =>
    `In the folder that the option previous names, these files are missing or not as they were built: ${listOf(names)}.\n` +
    `They are neither kept nor used for deltas, so an open tab that asks for one will fail. Copy the deployed folder again, unchanged, and build again.`,
  unhashed: (names: string[]) =>
    `The option previous cannot keep these files for open tabs, as their names have no hash: ${listOf(names)}.\n` +
    `Put [contenthash] in output.filename, and in the filename of MiniCssExtractPlugin.`,
  reusedNames: (names: string[]) =>
    `These files have the same hashed name as in the previous release, but other bytes: ${listOf(names)}.\n` +
    `Returning visitors will keep the old ones. Use [contenthash] in file names, and leave optimization.realContentHash on.`,
};

import { Refusal } from "../../base/refusal.ts";
import { streamBackup } from "../../store/backup.ts";
import type { StorePlace } from "../../store/database.ts";
import type { Routes } from "../route.ts";

/** The file of `necking backup`, as a download. */
export function backupRoutes(place: StorePlace): Routes {
  let isBusy = false;
  return {
    async "GET /api/admin/backup"({ request, response }) {
      if (isBusy) throw new Refusal("rateLimited", "Another backup is being made.", 5);
      isBusy = true;
      // A large one takes longer to make than a connection may otherwise be silent.
      const { timeout = 0 } = request.socket;
      request.socket.setTimeout(0);
      try {
        const { stream, bytes } = await streamBackup(place);
        const name = `necking-${new Date().toISOString().slice(0, 10)}.backup`;
        response.setHeader("Content-Type", "application/octet-stream").setHeader("Content-Length", bytes);
        response.setHeader("Content-Disposition", `attachment; filename="${name}"`);
        return stream;
      } catch (error) {
        throw new Refusal("unavailable", `${(error as Error).message}.`, 10);
      } finally {
        isBusy = false;
        request.socket.setTimeout(timeout);
      }
    },
  };
}

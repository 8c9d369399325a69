import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { App } from "../../app/app.ts";
import type { RoomVisit } from "../../app/room/visit.ts";

export const AppContext = createContext<App | undefined>(undefined);

export function useApp(): App {
  const app = useContext(AppContext);
  if (!app) throw new Error("This component must be drawn inside a Page");
  return app;
}

/** The online room that the page is in. */
export function useVisit(): RoomVisit | undefined {
  return useApp().visit.value;
}

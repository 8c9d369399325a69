import type { JSX } from "preact";
import { Inspector } from "./inspector.tsx";
import { Sidebar, type SidebarProps } from "./sidebar.tsx";
import { Timeline } from "./timeline.tsx";
import "./testbed.css";

export function Layout(props: SidebarProps): JSX.Element {
  return (
    <>
      <Sidebar {...props} />
      <Timeline playback={props.playback} />
      <Inspector playback={props.playback} />
    </>
  );
}

/** For a help screen: what the trackball does, and how by mouse and by touch. */
export const TRACKBALL_GESTURES = [
  { action: "Orbit", mouse: "Drag", touch: "Drag" },
  { action: "Slide", mouse: "Right-drag or Shift-drag", touch: "Drag two fingers" },
  { action: "Zoom", mouse: "Wheel", touch: "Pinch" },
  { action: "Roll", mouse: "Ctrl-drag", touch: "Twist two fingers" },
  { action: "Look around", mouse: "Middle-drag or Alt-drag", touch: "Drag three fingers" },
  { action: "Focus", mouse: "Click", touch: "Tap" },
  { action: "Orthographic", mouse: "Right-click", touch: "Tap two fingers" },
  { action: "Reset", mouse: "Double-click", touch: "Double-tap" },
] as const;

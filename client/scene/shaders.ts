/**
 * The shaders of Babylon's that the scene uses. Left to itself, Babylon downloads each when it is first drawn and never
 * tries again, so a moment without a network would leave the giraffes invisible.
 */
import "@babylonjs/core/Shaders/default.fragment.js";
import "@babylonjs/core/Shaders/default.vertex.js";
import "@babylonjs/core/Shaders/depthBoxBlur.fragment.js";
import "@babylonjs/core/Shaders/shadowMap.fragment.js";
import "@babylonjs/core/Shaders/shadowMap.vertex.js";
import "@babylonjs/core/Shaders/ShadersInclude/shadowMapFragmentSoftTransparentShadow.js";

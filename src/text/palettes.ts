// Black, red, green, yellow, blue, magenta, cyan and white, then the bright form of each. The values of the
// terminals' palettes are those that R's cli lists. `dichro` takes its hues from Paul Tol's "muted" scheme.
const HEX = {
  dichro:
    "000000 882255 117733 ddcc77 332288 aa4499 88ccee e5e5e5 777777 cc6677 999933 ddcc77 44aa99 aa4499 88ccee ffffff",
  vga: "000000 aa0000 00aa00 aa5500 0000aa aa00aa 00aaaa aaaaaa 555555 ff5555 55ff55 ffff55 5555ff ff55ff 55ffff ffffff",
  winxp:
    "000000 800000 008000 808000 000080 800080 008080 c0c0c0 808080 ff0000 00ff00 ffff00 0000ff ff00ff 00ffff ffffff",
  vscode:
    "000000 cd3131 0dbc79 e5e510 2472c8 bc3fbc 11a8cd e5e5e5 666666 f14c4c 23d18b f5f543 3b8eea d670d6 29b8db e5e5e5",
  win10:
    "0c0c0c c50f1f 13a10e c19c00 0037da 881798 3a96dd cccccc 767676 e74856 16c60c f9f1a5 3b78ff b4009e 61d6d6 f2f2f2",
  macos:
    "000000 c23621 25bc24 adad27 492ee1 d338d3 33bbc8 cbcccd 818383 fc391f 31e722 eaec23 5833ff f935f8 14f0f0 e9ebeb",
  putty:
    "000000 bb0000 00bb00 bbbb00 0000bb bb00bb 00bbbb bbbbbb 555555 ff5555 55ff55 ffff55 5555ff ff55ff 55ffff ffffff",
  mirc: "000000 7f0000 009300 fc7f00 00007f 9c009c 009393 d2d2d2 7f7f7f ff0000 00fc00 ffff00 0000fc ff00ff 00ffff ffffff",
  xterm:
    "000000 cd0000 00cd00 cdcd00 0000ee cd00cd 00cdcd e5e5e5 7f7f7f ff0000 00ff00 ffff00 5c5cff ff00ff 00ffff ffffff",
  ubuntu:
    "010101 de382b 39b54a ffc706 006fb8 762671 2cb5e9 cccccc 808080 ff0000 00ff00 ffff00 0000ff ff00ff 00ffff ffffff",
  eclipse:
    "000000 cd0000 00cd00 cdcd00 0000ee cd00cd 00cdcd e5e5e5 000000 ff0000 00ff00 ffff00 5c5cff ff00ff 00ffff ffffff",
  iterm:
    "000000 c91b00 00c200 c7c400 0225c7 ca30c7 00c5c7 c7c7c7 686868 ff6e67 5ffa68 fffc67 6871ff ff77ff 60fdff ffffff",
  "iterm-pastel":
    "626262 ff8373 b4fb73 fffdc3 a5d5fe ff90fe d1d1fe f1f1f1 8f8f8f ffc4be d6fcba fffed5 c2e3ff ffb2fe e6e7fe ffffff",
  "iterm-smoooooth":
    "14191e b43c2a 00c200 c7c400 2744c7 c040be 00c5c7 c7c7c7 686868 dd7975 58e790 ece100 a7abf2 e17ee1 60fdff ffffff",
  "iterm-snazzy":
    "000000 ff5c57 5af78e f3f99d 57c7ff ff6ac1 9aedfe f1f1f0 686868 ff5c57 5af78e f3f99d 57c7ff ff6ac1 9aedfe f1f1f0",
  "iterm-solarized":
    "073642 dc322f 859900 b58900 268bd2 d33682 2aa198 eee8d5 002b36 cb4b16 586e75 657b83 839496 6c71c4 93a1a1 fdf6e3",
  "iterm-tango":
    "000000 d81e00 5ea702 cfae00 427ab3 89658e 00a7aa dbded8 686a66 f54235 99e343 fdeb61 84b0d8 bc94b7 37e6e8 f1f1f0",
};

/** The name of a palette that ships. */
export type PaletteName = keyof typeof HEX;

/** The names of the palettes that ship. */
export const PALETTE_NAMES = Object.keys(HEX) as readonly PaletteName[];

/** The 16 colours of a palette, each as `#rrggbb`. */
export function paletteColors(name: PaletteName): string[] {
  return HEX[name].split(" ").map((hex) => `#${hex}`);
}

<?php

namespace Demo;

/** A picture of layered hills under a low sun, which can be drawn at any size. */
final class Landscape
{
    public const WIDTH = 1440;
    public const HEIGHT = 900;
    private const RIDGES = 6;

    /** Colours are 0xRRGGBB. The seed shapes the hills and places the sun. */
    public function __construct(
        private readonly int $seed,
        private readonly int $sky,
        private readonly int $horizon,
        private readonly int $far,
        private readonly int $near,
    ) {
    }

    /** A narrower shape than the original shows its middle, as WordPress's own cropping does. */
    public function save(string $file, int $width, int $height): void
    {
        $canvas = imagecreatetruecolor($width, $height);
        $this->draw_sky($canvas, $width, $height);
        $this->draw_sun($canvas, $width, $height);
        for ($ridge = 0; $ridge < self::RIDGES; $ridge++) {
            $this->draw_ridge($canvas, $width, $height, $ridge);
        }
        imagejpeg($canvas, $file, 88);
    }

    private function draw_sky(\GdImage $canvas, int $width, int $height): void
    {
        for ($y = 0; $y < $height * 0.65; $y++) {
            imageline($canvas, 0, $y, $width, $y, self::mix($this->sky, $this->horizon, min(1, 2 * $y / $height)));
        }
    }

    private function draw_sun(\GdImage $canvas, int $width, int $height): void
    {
        $x = (int) ($width / 2 + $height * 0.45 * sin($this->seed * 2.4));
        foreach ([[0.30, 116], [0.21, 106], [0.13, 16]] as [$size, $transparency]) {
            $light = imagecolorallocatealpha($canvas, 255, 248, 226, $transparency);
            $diameter = (int) ($height * $size);
            imagefilledellipse($canvas, $x, (int) ($height * 0.3), $diameter, $diameter, $light);
        }
    }

    private function draw_ridge(\GdImage $canvas, int $width, int $height, int $ridge): void
    {
        $nearness = $ridge / (self::RIDGES - 1);
        $colour = self::mix(self::mix($this->horizon, $this->far, min(1, 0.45 + $nearness * 2)), $this->near, $nearness);

        for ($x = 0; $x < $width; $x++) {
            $y = $height * (0.46 + 0.42 * $nearness + $this->relief(($x - $width / 2) / $height, $ridge));
            // GD does not smooth filled shapes, so the pixel on the skyline is blended by how much of it is hill.
            imagesetpixel($canvas, $x, (int) $y, $colour | (int) (127 * fmod($y, 1)) << 24);
            imageline($canvas, $x, (int) $y + 1, $x, min($height, (int) ($y + $height * 0.36)), $colour);
        }
    }

    /** Waves of rising frequency and falling height add up to a skyline, craggier in the distance. */
    private function relief(float $x, int $ridge): float
    {
        $relief = 0;
        for ($octave = 0; $octave < 5; $octave++) {
            $phase = $this->seed * 7.3 + $ridge * (2.1 + $octave * 1.7) + $octave * $this->seed;
            $relief += 0.055 * (0.46 - $ridge * 0.025) ** $octave * sin($x * 3.4 * 2.17 ** $octave + $phase);
        }

        return $relief;
    }

    private static function mix(int $from, int $to, float $share): int
    {
        $channel = fn (int $shift): int
            => (int) (($from >> $shift & 0xff) * (1 - $share) + ($to >> $shift & 0xff) * $share) << $shift;

        return $channel(16) | $channel(8) | $channel(0);
    }
}

# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/bridgetek,bt816.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Bridgetek BT815 and BT816 display controllers

maintainers:
  - winstar-tft developers <winstar-tft@example.org>

description:
  The BT815 and BT816 draw from 1 MiB of graphics memory onto a parallel RGB
  panel, and dim its backlight. The BT816 also measures a resistive touchscreen.
  The host link is SPI in mode 0, on one, two or four data lines.

properties:
  compatible:
    oneOf:
      - items:
          - const: winstar,wf43wtybedst0
          - const: bridgetek,bt816
      - enum:
          - bridgetek,bt815
          - bridgetek,bt816

  reg:
    maxItems: 1

  bridgetek,backlight-active:
    description:
      The level of the BACKLIGHT pin that lights the LEDs. The default is 0 on
      the WF43WTYBEDST0, and 1 elsewhere.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 1]

  bridgetek,backlight-pwm-hz:
    description: The frequency at the BACKLIGHT pin.
    minimum: 250
    maximum: 10000
    default: 1000

  bridgetek,crystal:
    description: A 12 MHz crystal is fitted.
    type: boolean

  bridgetek,cspread:
    description:
      Whether red and blue change a little before and after green, which lowers
      emissions. The default is 1 on the WF43WTYBEDST0, and 0 elsewhere.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 1]

  bridgetek,no-coprocessor:
    description: The coprocessor must not be used.
    type: boolean

  bridgetek,no-health-check:
    description:
      What the chip reads back cannot be trusted, so it must not be watched for
      resets and lost writes while it runs.
    type: boolean

  bridgetek,no-link-test:
    description:
      The chip's model and the SPI link must not be tested, and the clock
      stays at spi-max-frequency.
    type: boolean

  bridgetek,no-touch:
    description: No touchscreen is connected.
    type: boolean

  bridgetek,swizzle:
    description: The order of the colour pins and of their bits, as in REG_SWIZZLE.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 15
    default: 0

  bridgetek,touch-threshold:
    description: The greatest value of REG_TOUCH_RZ that is a touch.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 32766
    default: 1800

  gpio-controller: true

  '#gpio-cells':
    description:
      The pin's number, 2 or 3, and its flags. GPIO0 and GPIO1 are data lines of
      quad SPI, and are not offered.
    const: 2

  gpio-line-names:
    maxItems: 4

  height-mm:
    maximum: 1000

  interrupts:
    description: The INT_N pin, which is open drain and active low.
    maxItems: 1

  panel-timing:
    description:
      A line or a frame is at most 4095 long with its blanking. A frame has at
      most 524288 active pixels, and the frame rate is 10 to 240 Hz. The
      pixel clock becomes 60 MHz over the nearest whole divisor. A polarity that
      is left out stays the module's.
    type: object
    additionalProperties: true
    properties:
      clock-frequency:
        minimum: 1000000
        maximum: 40000000
      hactive:
        minimum: 1
        maximum: 2047
      hfront-porch:
        items:
          minimum: 1
          maximum: 4095
      hsync-len:
        items:
          minimum: 1
          maximum: 4095
      hback-porch:
        items:
          maximum: 4095
      vactive:
        minimum: 1
        maximum: 2047
      vfront-porch:
        items:
          minimum: 1
          maximum: 4095
      vsync-len:
        items:
          minimum: 1
          maximum: 1023
      vback-porch:
        items:
          maximum: 4095
      de-active:
        const: 1
      doubleclk: false
      doublescan: false
      interlaced: false

  power-supply:
    description: VDD, for the controller and the panel.

  powerdown-gpios:
    description: The PD_N pin, active low. Dual and quad SPI need it.
    maxItems: 1

  rotation: true

  spi-3wire: false
  spi-cpha: false
  spi-cpol: false
  spi-lsb-first: false

  spi-max-frequency:
    minimum: 100000
    maximum: 30000000

  # A bus width is a number in older kernels, and an array in newer ones.
  spi-rx-bus-width:
    anyOf:
      - enum: [1, 2, 4]
      - items:
          - enum: [1, 2, 4]

  spi-tx-bus-width:
    anyOf:
      - enum: [1, 2, 4]
      - items:
          - enum: [1, 2, 4]

  touchscreen-max-pressure:
    minimum: 1
    maximum: 65535
    default: 255

  touchscreen-min-x:
    maximum: 1022

  touchscreen-min-y:
    maximum: 1022

  touchscreen-size-x:
    description:
      Like touchscreen-size-y, in raw readings. The two are ignored if they are
      the panel's size in pixels.
    minimum: 2
    maximum: 1024
    default: 1024

  touchscreen-size-y:
    minimum: 2
    maximum: 1024
    default: 1024

  vled-supply:
    description: The supply of the backlight's LED driver.

  width-mm:
    maximum: 1000

patternProperties:
  '-hog(-[0-9]+)?$':
    type: object
    required:
      - gpio-hog

required:
  - compatible
  - reg

allOf:
  - $ref: panel/panel-common.yaml#
  - $ref: /schemas/input/touchscreen/touchscreen.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

  - if:
      properties:
        compatible:
          contains:
            const: winstar,wf43wtybedst0
    then:
      properties:
        panel-timing:
          properties:
            clock-frequency:
              minimum: 8100000
              maximum: 12000000
            hactive:
              const: 480
            vactive:
              const: 272
    else:
      required:
        - panel-timing

  - properties:
      backlight: false
      ddc-i2c-bus: false
      display-timings: false
      enable-gpios: false
      hpd-gpios: false
      no-hpd: false
      port: false
      reset-gpios: false
      te-gpios: false

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/interrupt-controller/irq.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "winstar,wf43wtybedst0", "bridgetek,bt816";
            reg = <0>;
            interrupts = <25 IRQ_TYPE_LEVEL_LOW>;
            powerdown-gpios = <&gpio 24 GPIO_ACTIVE_LOW>;
            rotation = <180>;
            spi-max-frequency = <30000000>;
            touchscreen-inverted-y;
        };
    };

# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/solomon,ssd1963.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Solomon Systech SSD1963 display controller

maintainers:
  - winstar-tft developers <winstar-tft@example.org>

description: |
  The SSD1963 holds one frame of up to 864x480 pixels and scans it out to a
  parallel RGB panel. The host writes to it over an 8080 bus of 8 or 16 lines,
  which is one of:
    - GPIOs, with data-gpios, dc-gpios and wr-gpios
    - a static memory controller, with reg and reg-names
    - the Secondary Memory Interface of a BCM2835, with brcm,smi

properties:
  compatible:
    oneOf:
      - items:
          - enum:
              - winstar,wf57dtibcdc
              - winstar,wf70htibgdbt0
          - const: solomon,ssd1963
      - const: solomon,ssd1963

  reg:
    items:
      - description: A bus word at an address that drives D/C# low
      - description: A bus word at an address that drives D/C# high

  reg-names:
    items:
      - const: command
      - const: data

  backlight: true

  brcm,smi:
    description:
      The Secondary Memory Interface that drives the bus, with D/C# on SA0.
    $ref: /schemas/types.yaml#/definitions/phandle

  bus-width:
    description:
      The number of data lines. With data-gpios, the default is their number.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [8, 16]
    default: 16

  cs-gpios:
    description: The CS# pin, active low.
    maxItems: 1

  data-gpios:
    description: D0 to D7, or D0 to D15.
    minItems: 8
    maxItems: 16

  dc-gpios:
    description: The D/C# pin, active high for data.
    maxItems: 1

  height-mm:
    maximum: 1000

  panel-timing:
    description:
      A line or a frame is at most 2048 long with its blanking, and the frame
      rate is 10 to 240 Hz. A polarity that is left out stays the module's.
    type: object
    additionalProperties: true
    properties:
      clock-frequency:
        minimum: 1000000
        maximum: 80000000
      hactive:
        minimum: 1
        maximum: 864
      hfront-porch:
        items:
          minimum: 1
          maximum: 2048
      hsync-len:
        items:
          minimum: 1
          maximum: 128
      hback-porch:
        items:
          maximum: 2048
      vactive:
        minimum: 1
        maximum: 480
      vfront-porch:
        items:
          minimum: 1
          maximum: 2048
      vsync-len:
        items:
          minimum: 1
          maximum: 128
      vback-porch:
        items:
          maximum: 2048
      de-active:
        const: 1
      doubleclk: false
      doublescan: false
      interlaced: false

  power-supply:
    description: The supply of the controller and the panel.

  rd-gpios:
    description:
      The RD# pin, active low. With data-gpios, it says that the controller can
      be read, so it must be absent if the data lines have one-way buffers.
    maxItems: 1

  reset-gpios:
    description: The RESET# pin, active low.

  rl-gpios:
    description:
      The panel's horizontal scan direction, which is upright when active. Some
      modules strap this pin to a rail.
    maxItems: 1

  rotation: true

  solomon,24-bit-panel:
    description: The panel has 24 data lines instead of 18.
    type: boolean

  solomon,backlight-pwm-hz:
    description: The PWM pin dims the backlight, at this frequency.
    minimum: 6
    maximum: 1525

  solomon,bgr-panel:
    description:
      The controller's red outputs are wired to the panel's blue inputs, and
      its blue outputs to the red inputs.
    type: boolean

  solomon,gpio0-enables-panel:
    description: The panel is on while the controller's GPIO0 is high.
    type: boolean

  solomon,no-health-check:
    description:
      The controller must not be read while it shows a picture, for instance
      because reads are unreliable on this board.
    type: boolean

  solomon,no-link-test:
    description:
      The controller's id and the data lines must not be tested, for instance
      because the id does not read back as in the datasheet.
    type: boolean

  solomon,no-scrolling:
    description: The controller's vertical scroll area must not be used.
    type: boolean

  solomon,rd-connected:
    description:
      The read strobe of the memory controller or of SMI is wired to RD#, and
      the data lines work in both directions.
    type: boolean

  solomon,reference-clock-hz:
    description: The frequency of the module's crystal, or at the CLK pin.
    minimum: 2500000
    maximum: 50000000
    default: 10000000

  solomon,refresh-interval-ms:
    description:
      The controller may be reset by interference and cannot be read, so its
      settings and the picture are to be written again at this interval.
    minimum: 250
    maximum: 3600000

  solomon,write-pulse-ns:
    description:
      The least time for which WR# stays low, and then high, where the wiring
      needs more than the controller does.
    minimum: 13
    maximum: 1000

  ud-gpios:
    description:
      The panel's vertical scan direction, which is upright when inactive. Some
      modules strap this pin to a rail.
    maxItems: 1

  width-mm:
    maximum: 1000

  wr-gpios:
    description: The WR# pin, active low.
    maxItems: 1

required:
  - compatible

oneOf:
  - required:
      - data-gpios
  - required:
      - reg
  - required:
      - brcm,smi

dependencies:
  data-gpios: [dc-gpios, wr-gpios]
  dc-gpios: [data-gpios]
  wr-gpios: [data-gpios]
  reg: [reg-names]
  reg-names: [reg]

allOf:
  - $ref: panel/panel-common.yaml#

  - if:
      required:
        - reg
    then:
      $ref: /schemas/memory-controllers/mc-peripheral-props.yaml#
      properties:
        cs-gpios: false
        solomon,write-pulse-ns: false

  - if:
      required:
        - solomon,rd-connected
    then:
      properties:
        data-gpios: false
        rd-gpios: false

  - if:
      required:
        - backlight
    then:
      properties:
        solomon,backlight-pwm-hz: false

  - if:
      properties:
        data-gpios:
          minItems: 9
          maxItems: 16
      required:
        - data-gpios
    then:
      properties:
        bus-width:
          const: 16
        data-gpios:
          minItems: 16

  - if:
      properties:
        data-gpios:
          maxItems: 8
      required:
        - data-gpios
    then:
      properties:
        bus-width:
          const: 8

  - if:
      properties:
        compatible:
          const: solomon,ssd1963
    then:
      required:
        - panel-timing

  - if:
      properties:
        compatible:
          contains:
            const: winstar,wf57dtibcdc
    then:
      properties:
        panel-timing:
          properties:
            hactive:
              const: 320
            vactive:
              const: 240

  - if:
      properties:
        compatible:
          contains:
            const: winstar,wf70htibgdbt0
    then:
      properties:
        panel-timing:
          properties:
            hactive:
              const: 800
            vactive:
              const: 480

  - properties:
      ddc-i2c-bus: false
      display-timings: false
      enable-gpios: false
      hpd-gpios: false
      no-hpd: false
      port: false
      te-gpios: false

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    display {
        compatible = "winstar,wf57dtibcdc", "solomon,ssd1963";
        backlight = <&backlight>;
        data-gpios = <&gpio 8 GPIO_ACTIVE_HIGH>, <&gpio 9 GPIO_ACTIVE_HIGH>,
                     <&gpio 10 GPIO_ACTIVE_HIGH>, <&gpio 11 GPIO_ACTIVE_HIGH>,
                     <&gpio 12 GPIO_ACTIVE_HIGH>, <&gpio 13 GPIO_ACTIVE_HIGH>,
                     <&gpio 14 GPIO_ACTIVE_HIGH>, <&gpio 15 GPIO_ACTIVE_HIGH>;
        dc-gpios = <&gpio 5 GPIO_ACTIVE_HIGH>;
        reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
        wr-gpios = <&gpio 7 GPIO_ACTIVE_LOW>;
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    memory-controller {
        #address-cells = <2>;
        #size-cells = <1>;

        display@0,0 {
            compatible = "winstar,wf70htibgdbt0", "solomon,ssd1963";
            reg = <0 0 2>, <0 2 2>;
            reg-names = "command", "data";
            backlight = <&backlight>;
            reset-gpios = <&gpio 9 GPIO_ACTIVE_LOW>;
            fsl,weim-cs-timing = <0x00710081 0 0x23007000 0 0x23000fc0 0>;
        };
    };

  - |
    display {
        compatible = "solomon,ssd1963";
        brcm,smi = <&smi>;
        solomon,24-bit-panel;
        solomon,backlight-pwm-hz = <300>;

        panel-timing {
            clock-frequency = <9000000>;
            hactive = <480>;
            hfront-porch = <2>;
            hsync-len = <41>;
            hback-porch = <2>;
            vactive = <272>;
            vfront-porch = <2>;
            vsync-len = <10>;
            vback-porch = <2>;
        };
    };

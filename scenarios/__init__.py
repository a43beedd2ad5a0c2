"""The bundled scenarios. This file lets them ship in the wheel as `tracer_scenarios`."""

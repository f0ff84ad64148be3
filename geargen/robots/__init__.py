"""Delta robots: their parts, kinematics, dynamics and modes."""

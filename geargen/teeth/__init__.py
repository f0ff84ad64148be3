"""The tooth engine: a cutter rolls on a pitch curve and leaves a tooth outline."""

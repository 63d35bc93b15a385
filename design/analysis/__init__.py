"""Elastic analysis of beams and plane frames: forces, movements and critical loads, in N and mm."""

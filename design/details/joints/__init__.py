"""Joints with two sides, each designed once for both of its members.

A type is a module here with a `KIND`, a `JointKind` that names the `JointSide` of each member. A side is an ordinary
detail, so the report, the drawings and the quote follow. `design.joined.assembled_joints` puts the sides together.
"""

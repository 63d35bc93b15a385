"""What the pictures of beams and of frames share. It knows neither."""

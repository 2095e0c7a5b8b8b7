"""Small widgets that know nothing of arms."""

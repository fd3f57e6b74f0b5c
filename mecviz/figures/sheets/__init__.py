"""What figures are drawn on: matplotlib, or plain SVG."""

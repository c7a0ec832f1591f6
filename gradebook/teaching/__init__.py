"""What an instructor does with an assignment."""

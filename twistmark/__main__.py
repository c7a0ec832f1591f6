from twistmark.cli import main

main(prog_name="twistmark")

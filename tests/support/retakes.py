from gradebook.teaching.retakes import give_previewed, preview_retakes


def give_retake(database, account_id, assignment_id, *asked, **named):
    wanted = preview_retakes(database, account_id, assignment_id, *asked, **named)
    return give_previewed(database, account_id, assignment_id, wanted)

-- Sample content for the local database. Rows that are there already are left as they are.

insert or ignore into post (id, title, summary, body, published_at) values
(1, 'Why the tide is late every day',
'High water comes about fifty minutes later than it did yesterday. The moon is to blame, and the sum is short.',
'Stand on the same slipway at high water two days running and you will have to come about **fifty minutes** later the second time.

While the Earth turns once, the moon moves on along its orbit, so the slipway has to turn a little further to face it again. That makes a lunar day 24 hours and 50 minutes long, and most coasts fit two tides into it.

> A week from now, high water will fall at about the hour that low water does today.

It is the only piece of astronomy that decides when we have lunch.',
'2026-08-09 08:30:00'),
(2, 'A rock pool, counted',
'One pool the size of a bath, one hour, one notebook. The limpets won by a distance.',
'The rules were simple: touch nothing, and count only what can be seen from the rim.

- 41 limpets
- 12 beadlet anemones, nine of them open
- 7 periwinkles
- 2 prawns, or one prawn twice
- 1 shore crab, which counted me back

The first five minutes showed nothing but weed. The pool only starts moving again once it has forgotten your shadow.',
'2026-08-27 17:10:00'),
(3, 'Three knots are enough',
'A bowline, a round turn with two half hitches, and a figure of eight will see a small boat through a season.',
'Books of knots run to hundreds of pages. Our dinghy has needed three.

1. **The bowline** makes a loop that will not shrink.
2. **A round turn and two half hitches** holds the boat to a ring, and can be undone under load.
3. **The figure of eight** keeps a sheet from running out through its block.

Learn them until you can tie them behind your back, because that is roughly what cold hands feel like.',
'2026-09-19 09:00:00'),
(4, 'What the strandline keeps',
'After a gale the beach publishes its accounts: kelp, egg cases, rope, and always one left boot.',
'Every tide leaves a line where it turned. As springs fall away to neaps each line lies below the last, and the beach reads like a ledger.

The top line is the oldest and the driest. Look there for the egg cases of skates and rays, black and horned at each corner. Lower down the kelp is still wet, and jumping with sandhoppers.

We take the plastic home and leave the weed. The turnstones have a use for it.',
'2026-10-11 15:45:00'),
(5, 'Fog, and the sound of a bell buoy',
'With the shore gone, the harbour turned out to be a thing that you can steer by ear.',
'Sea fog forms when mild, damp air crosses colder water, and it needs no calm to do it. Ours came in at a walking pace and took the headland first.

We shipped the oars and listened. The bell buoy was to port, the surf on the bar ahead, and somewhere behind us a dog was objecting to something.

Sound plays tricks in fog, so we trusted the compass. But it was the dog that we were glad of.',
'2026-10-30 07:20:00'),
(6, 'The rule of twelfths',
'The tide does not rise evenly. Half of it arrives in the middle two hours, which is how picnics get lost.',
'A tide takes about six hours to come in, and it is easy to suppose that each hour brings a sixth of it. It starts slowly, hurries, and slows again.

## The rule

Divide the range into twelve parts. Hour by hour, the water rises by:

```
hour       1  2  3  4  5  6
twelfths   1  2  3  3  2  1
```

On a day with a range of 4.8 metres a twelfth is 40 cm, so the third and fourth hours each bring **1.2 metres**. Across flat sand, that can be faster than you walk.

## Where it fails

The rule assumes a smooth, regular tide. Estuaries and harbours with a double high water keep their own counsel, so read the local curve before you trust it with your keel.',
'2026-11-21 10:00:00'),
(7, 'Laying up for the winter',
'The boat is out, the sails are dry, and the list of jobs is already longer than the boat.',
'We hauled out on the last big tide of the autumn, with more helpers than rollers.

Everything that can be rinsed has been: salt draws damp all winter. The sails hang in the loft, the bung is out, and the bow is propped up so that rain runs aft and away.

That leaves the varnish, the split thwart and the rowlock that has squeaked since June. *March* seems a long way off, which is what we said last year.',
'2026-12-06 14:00:00');

insert or ignore into comment (id, post_id, author, body, html, created_at) values
(1, 6, 'A sample reader', 'Does it work for the ebb as well?', '<p>Does it work for the ebb as well?</p>', '2026-11-21 18:12:00'),
(2, 6, 'Slack Water', 'It does: the same **1, 2, 3, 3, 2, 1**, going down.', '<p>It does: the same <strong>1, 2, 3, 3, 2, 1</strong>, going down.</p>', '2026-11-22 08:03:00'),
(3, 3, null, 'I would add the rolling hitch.', '<p>I would add the rolling hitch.</p>', '2026-09-20 11:40:00');

insert or ignore into page (id, title, body) values
(1, 'About', 'Slack water is the pause between one tidal stream and the next, and a good time to write things down.

This is a sample blog. The boat, the pool and the dog are made up; the tides are not.'),
(2, 'Colophon', 'This site is the example app of **Rotas**. Each page is a file under `routes/`, its markup is a Cosmo view, and its words are rows in D1.

It sends no JavaScript and sets no cookies.');

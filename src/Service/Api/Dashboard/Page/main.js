document.body.append('IDK-S');

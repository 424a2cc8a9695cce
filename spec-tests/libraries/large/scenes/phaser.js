import Phaser from 'phaser';

export default function game(parent) {
  return new Promise((resolve) => {
    const scene = {
      preload() {
        this.load.image('checks', '/checks.png').image('ball', '/ball.png');
      },
      create() {
        this.add.tileSprite(160, 190, 320, 100, 'checks');
        for (let index = 0; index < 8; index++)
          this.add.sprite(25 + index * 38, 110 - (index % 3) * 12, 'ball').setAngle(index * 30);
        this.add.graphics().fillStyle(0x4aa0e0, 0.7).fillRoundedRect(200, 130, 100, 70, 14);
        this.add.text(12, 12, 'Score: 1200', { fontFamily: 'Arial', fontSize: 28, color: '#ffd040' });
        this.game.events.once('postrender', resolve);
      },
    };
    new Phaser.Game({
      type: Phaser.WEBGL,
      parent,
      width: 320,
      height: 240,
      backgroundColor: '#26303f',
      banner: false,
      scene,
    });
  });
}
